#pragma once

#include <optional>
#include <string>

#include "frame/frame_view.h"
#include "motion/motion.h"
#include "screen/mask.h"
#include "step/plan.h"

namespace smashpost {

/// A frame that shows another moment of the same scene.
struct Neighbour {
  FrameView picture;
  Motion::Field field;  ///< From each pixel of this frame to its place in that one.
  int64_t index = 0;
  std::shared_ptr<const void> owner;  ///< Keeps the pixels of `picture`.
};

/// One frame's work: its pixels, and what the plan cannot know ahead of time.
struct FrameJob {
  FrameView input;                 ///< With the HUD painted over, where the plan reads a pixel's neighbours.
  FrameView output;                ///< Does not overlap the input.
  const Motion* motion = nullptr;  ///< Set when the plan needs it.
  int64_t index = 0;               ///< Counts the frames submitted.
  double interval = 1.0 / 60;      ///< Seconds since the frame before.
  std::optional<FrameView> depth;  ///< Set when the plan needs it.
  ByType notes;                    ///< From Effect::measure().
  /// Before and after, with the nearest first. There are fewer than the plan's Window asks for near a cut or an end.
  std::array<std::vector<Neighbour>, 2> neighbours;
  std::optional<FrameView> with_hud;  ///< Set where `input` lacks it.
  SharedMask hud;                     ///< What to leave untouched, at the input's size.
  uint32_t seed = 0;                  ///< For noise. It comes from the frame's time in the source.

  [[nodiscard]] const FrameView& original() const { return with_hud ? *with_hud : input; }
};

/// Runs plans.
class Backend {
 public:
  virtual ~Backend() = default;

  /// For the user, such as `cpu (AVX2)`.
  [[nodiscard]] virtual std::string name() const = 0;
  /// How many frames may be submitted and not yet finished.
  [[nodiscard]] virtual int frames_in_flight() const = 0;
  /// The plan for the frames submitted from now on. Where only values have changed, it keeps all that they do not
  /// touch.
  virtual void configure(const Plan& plan) = 0;
  /// Starts a frame. Its output stays in use until finish_oldest() returns for it.
  virtual void submit(const FrameJob& job) = 0;
  virtual void finish_oldest() = 0;
};

}  // namespace smashpost
