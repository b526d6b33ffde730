#pragma once

#include <span>

#include "effects/remix/remix.h"
#include "engine/moments.h"
#include "engine/render/runner.h"
#include "frame/frame_recycler.h"

namespace smashpost {

/// Draws the picture that a camera would have taken between the source's frames.
class FrameMaker {
 public:
  /// The seconds of the output during which the shutter is open. They are equal for a sharp picture.
  struct Exposure {
    double from = 0;
    double until = 0;
  };

  FrameMaker(Settings settings, const Executor& executor, Log log, std::shared_ptr<vulkan::SharedDevice> device);

  /// `moments` are in order, cover the exposure as far as the source does, and have their HUDs. It returns the frame of
  /// the one that is nearest, with the new picture in place of its own. Across a cut or a pause it draws nothing.
  Input make(std::span<Moment* const> moments, Exposure exposure);

 private:
  using Layers = std::vector<effects::remix::Layer>;

  /// When the first moment starts to give way to the second. It is the second's own time if nothing leads to that.
  double start_of_motion(Moment& first, Moment& second);
  void add_streaks(Moment& first, Moment& second, Exposure part, double weight, Layers& layers);
  Input drawn_from(const Moment& nearest, Layers layers, bool in_light);

  Settings settings_;
  Executor executor_;
  motion::Pair pair_;
  Runner runner_;
  std::optional<std::pair<Format, bool>> configured_;
  FrameRecycler frames_;
};

}  // namespace smashpost
