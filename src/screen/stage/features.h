#pragma once

#include <opencv2/core.hpp>
#include <vector>

#include <memory>
#include "frame/frame_view.h"

namespace smashpost::screen {

/// A feature of a picture that is like one of a stage's.
struct Likeness {
  cv::KeyPoint seen;
  cv::KeyPoint known;
  float distance = 0;  ///< It is less where the two are more alike, as a share of what chance gives.
};

/// Matches the features of pictures to those of the atlas. From its first use it holds about 30 MB.
class FeatureMatcher {
 public:
  /// Returns, for each stage of the atlas, the features of the game's `picture` that are like its own.
  std::vector<std::vector<Likeness>> likenesses_in(const FrameView& picture);

 private:
  class Tree;
  std::shared_ptr<Tree> tree_;
};

}  // namespace smashpost::screen
