#include "screen/overlay/parts.h"

#include "screen/overlay/regions.h"

namespace smashpost::screen {
namespace {

/// Takes out lines that are level, long and thin, such as the edge of a floor.
void remove_level_lines(cv::Mat1b& shape) {
  cv::Mat1b tall;
  cv::Mat1b lines;
  cv::morphologyEx(shape, tall, cv::MORPH_OPEN, cv::Mat::ones(shape.rows / 180 * 2 + 3, 1, CV_8U));
  cv::morphologyEx(cv::Mat1b(shape & ~morph(tall, cv::MORPH_DILATE, 1)), lines, cv::MORPH_OPEN,
                   cv::Mat::ones(1, shape.cols / 40 * 2 + 1, CV_8U));
  shape.setTo(0, morph(lines, cv::MORPH_DILATE, 1) & ~tall);
}

}  // namespace

std::vector<Overlay::Part> keep_sure_parts(cv::Mat1b& shape, const cv::Mat1b& framed, const Outline& outline) {
  constexpr size_t kProbesEachWay = 64;
  remove_level_lines(shape);
  shape |= framed;
  // The letters of a word, and the words of a line, are one part.
  cv::Mat1i labels;
  cv::Mat1i boxes;
  cv::Mat centres;
  const int count = cv::connectedComponentsWithStats(morph(shape > 0, cv::MORPH_DILATE, shape.cols / 160 + 1), labels,
                                                     boxes, centres);
  std::vector<std::array<std::vector<Overlay::Probe>, 2>> probes(count);
  std::vector<int> areas(count);
  std::vector<bool> is_framed(count);
  for (int y = 0; y < shape.rows; ++y) {
    for (int x = 0; x < shape.cols; ++x) {
      areas[labels(y, x)] += shape(y, x) > 0 ? 1 : 0;
      if (framed(y, x) > 0) is_framed[labels(y, x)] = true;
      for (int axis = 0; axis < 2 && labels(y, x) > 0; ++axis) {
        if (const std::optional<Overlay::Probe> probe = outline.probe_at(x, y, axis))
          probes[labels(y, x)][axis].push_back(*probe);
      }
    }
  }
  std::vector<Overlay::Part> parts;
  for (int i = 1; i < count; ++i) {
    const auto fewest = static_cast<double>(std::min(probes[i][0].size(), probes[i][1].size()));
    const Rectangle box{boxes(i, cv::CC_STAT_LEFT),
                        boxes(i, cv::CC_STAT_TOP),
                        {boxes(i, cv::CC_STAT_WIDTH), boxes(i, cv::CC_STAT_HEIGHT)}};
    const bool is_sharp = fewest >= std::max(shape.rows / 15.0, std::sqrt(areas[i]));
    // The camera zooms about the middle, where the stage therefore moves least. A broadcast keeps the middle clear.
    const bool is_outer =
        std::min({box.x, box.y, shape.cols - box.right(), shape.rows - box.bottom()}) < shape.rows / 7;
    if (!is_outer || !(is_sharp || is_framed[i])) shape.setTo(0, labels == i);
    // A camera with no border has no steady edge to show whether it is there, and so it is always kept.
    if (!is_outer || !is_sharp) continue;
    Overlay::Part& part = parts.emplace_back(Overlay::Part{box});
    for (const std::vector<Overlay::Probe>& all : probes[i]) {
      for (size_t k = 0; k < kProbesEachWay; ++k) part.probes.push_back(all[k * all.size() / kProbesEachWay]);
    }
  }
  return parts;
}

}  // namespace smashpost::screen
