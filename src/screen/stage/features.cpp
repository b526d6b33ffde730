#include "screen/stage/features.h"

#include <cstring>
#include <opencv2/features2d.hpp>
#include <opencv2/flann.hpp>
#include <opencv2/imgproc.hpp>

#include <numeric>
#include "screen/small_picture.h"
#include "screen/stage/atlas.h"

namespace smashpost::screen {
/// The features of every stage, in a tree for finding the nearest (Muja and Lowe, 2009).
class FeatureMatcher::Tree {
 public:
  Tree() {
    for (const Stage& stage : atlas().stages) {
      const auto count = static_cast<int>(stage.descriptors.size()) / atlas().components;
      starts_.push_back(descriptors_.rows);
      descriptors_.push_back(
          cv::Mat1f(cv::Mat(count, atlas().components, CV_8S, const_cast<char*>(stage.descriptors.data()))));
    }
    // The tree is random, and the same seed makes every run name the same stage.
    const cv::RNG earlier = std::exchange(cv::theRNG(), cv::RNG(1));
    index_.build(descriptors_, cv::flann::KDTreeIndexParams(2));
    cv::theRNG() = earlier;
  }

  void search(const cv::Mat1f& queries, int count, cv::Mat1i& nearest, cv::Mat1f& distances) {
    index_.knnSearch(queries, nearest, distances, count, cv::flann::SearchParams(96));
  }
  [[nodiscard]] size_t stage_of(int feature) const {
    return std::ranges::upper_bound(starts_, feature) - starts_.begin() - 1;
  }
  [[nodiscard]] cv::KeyPoint place_of(int feature) const {
    const size_t stage = stage_of(feature);
    std::array<uint16_t, 4> stored{};
    std::memcpy(stored.data(), &atlas().stages[stage].places[(feature - starts_[stage]) * sizeof(stored)],
                sizeof(stored));
    const auto value = [&](int i) { return static_cast<float>(stored[i]) / 16; };
    return {value(0), value(1), value(2), value(3)};
  }

 private:
  cv::Mat1f descriptors_;
  std::vector<int> starts_;
  cv::flann::Index index_;
};

namespace {

constexpr Size kFeaturesAt{640, 360};

/// Finds the features as tools/fit_stages.py does, but not among the players' panels. Returns their descriptors.
cv::Mat1f features_of(const FrameView& picture, std::vector<cv::KeyPoint>& points) {
  constexpr size_t kMostFeatures = 1000;
  cv::Mat grey;
  cv::cvtColor(small_picture(picture, kFeaturesAt), grey, cv::COLOR_RGB2GRAY);
  cv::createCLAHE(3, {8, 5})->apply(grey, grey);
  cv::Mat found;
  std::vector<cv::KeyPoint> all;
  cv::SIFT::create(0, 3, 0.015)->detectAndCompute(grey.rowRange(0, grey.rows * 4 / 5), cv::noArray(), all, found);
  std::vector<int> order(all.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](int i) { return all[i].response * std::min(all[i].size, 6.0F); });
  order.resize(std::min(order.size(), kMostFeatures));
  const cv::Mat1f axes = cv::Mat1f(atlas().axes).reshape(1, atlas().components);
  const cv::Mat1f mean = cv::Mat1f(atlas().mean).reshape(1, 1);
  cv::Mat1f centred;
  for (const int i : order) {
    cv::Mat1f root;
    cv::sqrt(found.row(i) / std::max(cv::sum(found.row(i))[0], 1.0), root);
    centred.push_back(cv::Mat1f(root - mean));
    points.push_back(all[i]);
  }
  return centred.empty() ? centred : cv::Mat1f(centred * axes.t());
}

}  // namespace

std::vector<std::vector<Likeness>> FeatureMatcher::likenesses_in(const FrameView& picture) {
  constexpr int kNeighbours = 6;  // The last of these shows how near a feature comes by chance.
  if (!tree_) tree_ = std::make_shared<Tree>();
  Tree& tree = *tree_;
  std::vector<std::vector<Likeness>> by_stage(atlas().stages.size());
  std::vector<cv::KeyPoint> points;
  const cv::Mat1f descriptors = features_of(picture, points);
  if (points.empty()) return by_stage;
  cv::Mat1i nearest;
  cv::Mat1f distances;
  tree.search(descriptors, kNeighbours, nearest, distances);
  for (int i = 0; i < nearest.rows; ++i) {
    for (int k = 0; k + 1 < kNeighbours; ++k) {
      const float share = distances(i, k) / std::max(distances(i, kNeighbours - 1), 1.0F);
      const cv::KeyPoint known = tree.place_of(nearest(i, k));
      // The game's camera hardly rolls.
      if (share < 0.9F && std::abs(std::remainder(points[i].angle - known.angle, 360)) < 20)
        by_stage[tree.stage_of(nearest(i, k))].push_back({points[i], known, share});
    }
  }
  return by_stage;
}

}  // namespace smashpost::screen
