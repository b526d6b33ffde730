#include "lut/save.h"

#include "base/error.h"
#include "base/file.h"
#include "color/final_pass.h"
#include "frame/image_file.h"
#include "lut/cube.h"
#include "lut/dds.h"
#include "lut/nutexb.h"

namespace smashpost {
namespace {

constexpr int kUsualSize = 33;
constexpr int kUsualSquareSize = 64;
constexpr int kLargestStrip = 128;

ImageLayout layout_for(ImageLayout asked, int size) {
  if (asked != ImageLayout::kAuto) return asked;
  return size == kUsualSquareSize ? ImageLayout::kTiles : ImageLayout::kSmush;
}

void warn_of_clipping(const Lut3d& cube, const Log& log) {
  const auto outside = [](Rgb node) { return max_channel(node) > 1.002F || min_channel(node) < -0.002F; };
  if (const auto count = std::count_if(cube.nodes.begin(), cube.nodes.end(), outside); count > 0) {
    log.warn("{} of {} nodes lie outside 0..1 and are clipped; a .cube or .dds would keep them", count,
             cube.nodes.size());
  }
}

bool is_detected_as(const Image<Rgb>& image, const Lut3d& cube) {
  try {
    return cube_from_image(image, detect_layout(image, Log())).nodes == cube.nodes;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace

int LutOutput::size_for(const std::string& path, int own_size) const {
  const std::string extension = extension_of(path);
  if (extension != ".nutexb" && extension != ".cube" && extension != ".dds" && extension != ".png") {
    throw UsageError("{}: a LUT is written as .nutexb, .cube, .dds or .png", path);
  }
  if (size == 1) throw UsageError("-size 1: a LUT has at least 2 nodes a side");
  if (extension == ".nutexb" && size > 0 && size != kStageLutSize)
    throw UsageError("-size {}: the game takes only a .nutexb of {} nodes a side; leave -size out", size,
                     kStageLutSize);
  if (size > 0) return size;
  if (extension == ".nutexb") return kStageLutSize;
  if (extension != ".png") return own_size > 0 ? own_size : kUsualSize;
  if (layout == ImageLayout::kAuto) return own_size == kStageLutSize ? own_size : kUsualSquareSize;
  if (!is_square(layout)) return own_size > 0 && own_size <= kLargestStrip ? own_size : kUsualSize - 1;
  const auto root = std::lround(std::sqrt(own_size));
  return own_size > 0 && root * root == own_size ? own_size : kUsualSquareSize;
}

std::string encode_lut(const Lut& lut, std::optional<LutKind> kind, const std::string& path, const LutOutput& output,
                       const Log& log) {
  const int size = output.size_for(path, lut.cube && !lut.shaper ? lut.cube->size : 0);
  const std::string extension = extension_of(path);
  const std::string mark = kind ? mark_for(*kind) : "";
  const std::string comment = kind ? "# " + mark + "\n" : "";
  if (extension == ".cube" && output.size == 0) return comment + encode_cube(lut);
  const Lut3d cube = lut.as_cube(size);
  if (extension == ".cube") return comment + encode_cube({std::nullopt, cube});
  if (extension == ".dds") return encode_dds(cube, mark);

  const Log about = log.about(path);
  warn_of_clipping(cube, about);
  if (extension == ".nutexb") return encode_nutexb(cube);
  const ImageLayout layout = layout_for(output.layout, size);
  const Image<Rgb> image = image_from_cube(cube, layout);
  about.info("in the {} layout{}", name_of(layout),
             is_detected_as(image, cube) ? "" : fmt::format("; reading it takes -lut-layout {}", name_of(layout)));
  return encode_png(image, output.sixteen_bits ? 16 : 8, mark);
}

}  // namespace smashpost
