#pragma once

#include "base/executor.h"
#include "config/retime_settings.h"
#include "engine/trial/chooser.h"
#include "plan/planner.h"
#include "step/frame.h"
#include "vulkan/vulkan_backend.h"

// Analyser, Editor and Renderer are the engine's stages. Each of them, and the Engine as a whole, has the same calls:
//
//   send(frame)  takes the next frame. Null ends the stream, so that no frame waits for a later one. More may follow.
//   receive()    gives the next frame that is ready, or null until more are sent. Call it until it gives null.
//   flush()      drops every frame that the stage holds and forgets the past, as after a seek.
//
// A stage with nothing to do passes each frame on. One thread at a time may call a stage.
namespace smashpost {

/// What the stages share. The Engine owns it, and the stages read it anew each time, so a change reaches them all.
struct StageContext {
  Log log;  ///< It passes each line once, however often the settings change.
  std::shared_ptr<vulkan::SharedDevice> device;
  Executor executor;
  std::shared_ptr<const Planner> planner;
  std::shared_ptr<trial::Chooser> chooser = std::make_shared<trial::Chooser>(device, log);
  std::shared_ptr<MappedMemory> mapped = std::make_shared<MappedMemory>();

  [[nodiscard]] const Settings& settings() const { return planner->settings(); }
  [[nodiscard]] const RetimeSettings& retiming() const { return settings().of<RetimeSettings>(); }
};

/// How soon the render stage gives a frame up. The picture is the same for the first two.
enum class Urgency {
  kWhenFull,   ///< It waits until more frames would keep no more of the machine busy.
  kWhenReady,  ///< It waits only for the later frames that the effects look at.
  kNow,        ///< It draws the oldest frame with whatever later ones have arrived.
};

}  // namespace smashpost
