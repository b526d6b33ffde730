#pragma once

#include <string>
#include <vector>

#include "frame/frame_view.h"

namespace smashpost::screen {

class FeatureMatcher;

/// Recognises a match's stage from a few of its frames. A wrong stage is worse than none, so it may stay unsure.
///
/// Each frame's SIFT features are matched to those of the atlas. A stage scores the most matches that one zoom and one
/// shift bring into line. Those rest on shapes and not on colours, so a LUT or the night does not hide a stage.
class StageRecogniser {
 public:
  /// Each frame costs up to a fifth of a second, so no more than this many are worth adding.
  static constexpr int kMostFrames = 8;

  /// `picture` is the game's.
  void add(const FrameView& picture);
  /// Says whether more frames would change nothing.
  [[nodiscard]] bool is_finished() const;
  /// Returns the stage's folder, or an empty string while it is not sure.
  [[nodiscard]] std::string stage() const;

 private:
  std::shared_ptr<FeatureMatcher> matcher_;
  int frames_ = 0;
  std::vector<int> evidence_;  ///< For each stage of the atlas, its scores beyond what chance gives, summed.
};

}  // namespace smashpost::screen
