#include "screen/stage/recogniser.h"

#include <set>

#include "screen/stage/atlas.h"
#include "screen/stage/features.h"

namespace smashpost::screen {
namespace {

/// A wrong stage seldom gets more features into line than this.
constexpr int kChanceScore = 3;
constexpr int kLeastEvidence = 7;
constexpr int kAmpleEvidence = 24;

/// Returns the most places at which the features agree on one zoom and shift. Each pair of the best ones proposes one.
int score_of(std::vector<Likeness> all) {
  constexpr size_t kProposers = 24;
  constexpr float kNear = 6;  // In pixels.
  std::ranges::stable_sort(all, {}, &Likeness::distance);
  size_t best = 0;
  for (size_t a = 0; a < std::min(all.size(), kProposers); ++a) {
    for (size_t b = 0; b < a; ++b) {
      const cv::Point2f seen = all[a].seen.pt - all[b].seen.pt;
      const cv::Point2f known = all[a].known.pt - all[b].known.pt;
      if (cv::norm(seen) < 20 || cv::norm(known) < 10) continue;
      const float zoom = seen.dot(known) / known.dot(known);
      const cv::Point2f shift = (all[a].seen.pt + all[b].seen.pt - zoom * (all[a].known.pt + all[b].known.pt)) / 2;
      std::set<std::pair<int, int>> places;
      for (const Likeness& one : all) {
        const float growth = one.seen.size / (zoom * one.known.size);
        if (growth > 0.7F && growth < 1.42F && cv::norm(zoom * one.known.pt + shift - one.seen.pt) < kNear)
          places.emplace(one.seen.pt.x / 8, one.seen.pt.y / 8);
      }
      best = std::max(best, places.size());
    }
  }
  return static_cast<int>(best);
}

}  // namespace

void StageRecogniser::add(const FrameView& picture) {
  ++frames_;
  if (!matcher_) matcher_ = std::make_shared<FeatureMatcher>();
  const std::vector<std::vector<Likeness>> by_stage = matcher_->likenesses_in(picture);
  evidence_.resize(by_stage.size());
  for (size_t i = 0; i < by_stage.size(); ++i) evidence_[i] += std::max(score_of(by_stage[i]) - kChanceScore, 0);
}

bool StageRecogniser::is_finished() const {
  return frames_ >= kMostFrames || (!stage().empty() && std::ranges::max(evidence_) >= kAmpleEvidence);
}

std::string StageRecogniser::stage() const {
  const auto best = std::ranges::max_element(evidence_);
  if (best == evidence_.end() || *best < kLeastEvidence) return "";
  const std::vector<std::string> alike = lookalikes_of(atlas().stages[best - evidence_.begin()].folder);
  for (const Stage& other : atlas().stages) {
    const bool is_alike = std::ranges::count(alike, other.folder) > 0;
    if (!is_alike && 3 * evidence_[&other - atlas().stages.data()] > *best) return "";
  }
  // Stages that share a backdrop go by the name of the plainest.
  return std::ranges::min(alike);
}

}  // namespace smashpost::screen
