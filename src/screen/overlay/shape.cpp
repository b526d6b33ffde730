#include "screen/overlay/shape.h"

#include "screen/overlay/regions.h"

namespace smashpost::screen {
namespace {

/// Text and icons: detail that held still against the camera, with the gaps between its strokes closed.
cv::Mat1b detail(const HudEvidence& seen) {
  const cv::Mat1b held = (seen.held >= std::max(0.3 * seen.pairs, 3.0)) & (seen.held >= seen.crossed * 0.6);
  const Regions clusters(morph(held, cv::MORPH_DILATE, 2));
  const std::vector<double> strokes = clusters.count(held);
  const cv::Mat1b sure = held & clusters.keep([&](int i) { return strokes[i] >= 16; });  // Fewer can be chance.
  // Strokes along the camera's motion prove nothing alone, and are taken beside those that do.
  const cv::Mat1b beside = morph(sure, cv::MORPH_DILATE, 3) & (seen.aligned >= 0.5 * seen.pairs);
  return morph(sure | beside, cv::MORPH_CLOSE, 2);
}

/// Steady areas with a lasting outline. A clear sky is steady too, but ends wherever something has passed.
cv::Mat1b panels(const HudEvidence& seen, const cv::Mat1b& steady) {
  const cv::Mat1b walls = seen.aligned >= 0.6 * seen.pairs;
  const cv::Mat1b inside = steady & ~walls;
  const cv::Mat1b rim = inside & morph(~inside, cv::MORPH_DILATE, 1);
  const Regions regions(inside);
  const std::vector<double> outline = regions.count(rim);
  const std::vector<double> walled = regions.count(rim & morph(walls, cv::MORPH_DILATE, 1));
  // A level horizon outlines a sky for as long as the camera only pans along it.
  const std::vector<double> proven =
      regions.count(rim & morph(walls & (seen.crossed >= 0.25 * seen.pairs), cv::MORPH_DILATE, 1));
  const std::vector<double> border = regions.on_border();
  const cv::Mat1b kept = regions.keep([&](int i) {
    return outline[i] >= 8 && walled[i] > 0.8 * outline[i] && proven[i] > (border[i] > 0 ? 0.25 : 0.03) * outline[i];
  });
  return kept | (morph(kept, cv::MORPH_DILATE, 2) & (walls | steady));
}

/// What an overlay encloses and is not the scene: changing digits, or a webcam's picture.
cv::Mat1b enclosed(const HudEvidence& seen, const cv::Mat1b& shape) {
  const Regions holes(~shape);
  const std::vector<double> areas = holes.areas();
  const std::vector<double> border = holes.on_border();
  const cv::Mat1b edges = seen.crossed >= 0.2 * seen.pairs;
  const std::vector<double> moving = holes.count(edges & (seen.held < seen.crossed * 0.3));
  const auto frame = static_cast<double>(shape.total());
  return holes.keep([&](int i) {
    return border[i] == 0 && (areas[i] < 0.01 * frame || (areas[i] < 0.15 * frame && moving[i] < 0.5 * areas[i]));
  });
}

/// The parts of `shape` that have enough proof along their outline.
cv::Mat1b proven_parts(const HudEvidence& seen, const cv::Mat1b& shape) {
  const cv::Mat1b rim = shape & morph(~shape, cv::MORPH_DILATE, 1);
  const cv::Mat1b proof =
      (seen.crossed >= 0.5 * seen.pairs) & ((seen.aligned >= 0.8 * seen.pairs) | (seen.held >= seen.crossed * 0.6));
  const Regions parts(shape);
  const std::vector<double> outline = parts.count(rim);
  const std::vector<double> proven = parts.count(proof);
  return parts.keep([&](int i) { return proven[i] > 0.15 * outline[i]; });
}

}  // namespace

cv::Mat1b hud_shape(const HudEvidence& evidence) {
  const cv::Mat1b steady = evidence.steady >= 0.8 * evidence.pairs;
  cv::Mat1b shape = morph(detail(evidence) | panels(evidence, steady), cv::MORPH_CLOSE, 1);
  // A see-through panel is not steady, and shows only as an outline.
  const cv::Mat1b outlines = morph(shape | (evidence.aligned >= 0.5 * evidence.pairs), cv::MORPH_CLOSE, 1);
  const cv::Mat1b within = enclosed(evidence, outlines);
  shape |= within | (outlines & morph(within, cv::MORPH_DILATE, 3));
  shape = proven_parts(evidence, shape | enclosed(evidence, shape));
  // An edge is two pixels wide, and the outer one is the scene's.
  return morph(shape, cv::MORPH_ERODE, 1);
}

}  // namespace smashpost::screen
