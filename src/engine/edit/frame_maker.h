#pragma once

#include <span>

#include "effects/remix/remix.h"
#include "engine/analyse/analyser.h"
#include "engine/edit/mixer.h"
#include "frame/frame_recycler.h"

namespace smashpost {

/// Draws the picture that a camera would have taken between the source's frames. It belongs to the Editor.
class FrameMaker {
 public:
  /// The times between which the shutter is open. They are equal for a sharp picture.
  struct Exposure {
    SourceTime from;
    SourceTime until;
  };

  FrameMaker(const StageContext& context, Analyser& analyser)
      : analyser_(analyser), colour_(context), alpha_(context), pictures_(context.mapped) {}

  /// Follows a change of the context.
  void change() {
    colour_.change();
    alpha_.change();
  }
  /// Returns a copy of the nearest of `sources`, with the new picture in place of its own. Across a cut or a pause it
  /// draws nothing. The sources must be in order, and cover the exposure as far as the stream does.
  /// The picture may still be with the mixer, and is complete only once that has finished it.
  Frame make(std::span<Frame* const> sources, Exposure exposure);
  LayerMixer& mixer() { return colour_; }

 private:
  using Layers = std::vector<effects::remix::Layer>;

  /// Returns when the first frame starts to give way to the second. It is the second's own time if nothing leads there.
  SourceTime start_of_motion(Frame& first, Frame& second);
  /// Its pictures have any fixed graphics painted over, and those are added to `graphics_`.
  effects::remix::Layer layer_between(Frame& first, Frame& second, motion::Path path, double from, double until);
  /// Returns what the frame in hand takes from the nearest one as it is.
  [[nodiscard]] SharedMask unmoved_in(const Frame& nearest) const;
  void add_streaks(Frame& first, Frame& second, Exposure part, double weight, Layers& layers);
  Frame drawn_from(const Frame& nearest, Layers layers, bool in_light);
  void move_alpha(Layers layers, const Frame& nearest, const SharedMask& unmoved, const FrameView& made);

  Analyser& analyser_;
  LayerMixer colour_;
  LayerMixer alpha_;
  FrameRecycler pictures_;
  FrameRecycler alphas_;
  std::vector<SharedMask> graphics_;  ///< These are the fixed graphics of the frame in hand.
};

}  // namespace smashpost
