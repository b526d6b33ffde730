#include "lut/load.h"

#include "base/file.h"
#include "base/limits.h"
#include "color/final_pass.h"
#include "frame/image_file.h"
#include "lut/cube.h"
#include "lut/dds.h"
#include "lut/nutexb.h"
#include "lut/ocio.h"

namespace smashpost {
namespace {

ParsedLut parse_image(std::string_view bytes, ImageReading reading, const Log& log) {
  Image<Rgb> image = decode_image(bytes, check_lut_image_size).colour;
  const int strips = strips_in(image);
  if (strips > 1) {
    if (reading.row > strips) throw Error("-lut-row {}: it holds {} LUTs", reading.row, strips);
    image = strip_of(image, reading.row);
    log.info("it holds {0} LUTs, and number {1} is used; -lut-row 1 to {0} picks one", strips, reading.row);
  }
  ImageLayout layout = reading.layout;
  if (layout == ImageLayout::kAuto) {
    layout = strips > 1 ? detect_green_direction(image) : detect_layout(image, log);
    log.info("read in the {} layout", name_of(layout));
  }
  return {{std::nullopt, cube_from_image(image, layout)},
          fmt::format("{}x{} image, {} layout", image.width, image.height, name_of(layout)),
          layout == ImageLayout::kSmush && image.height == kStageLutSize};
}

ParsedLut from_texture(ParsedLut parsed) {
  parsed.may_be_stage_lut = parsed.lut.cube && parsed.lut.cube->size == kStageLutSize;
  return parsed;
}

ParsedLut parse(std::string bytes, const std::string& extension, ImageReading reading, const Log& log) {
  if (looks_like_nutexb(bytes) || extension == ".nutexb") return from_texture(parse_nutexb(bytes));
  if (looks_like_dds(bytes) || extension == ".dds") return from_texture(parse_dds(bytes));
  if (is_ocio_extension(extension)) return parse_with_ocio(std::move(bytes), extension);
  if (looks_like_image(bytes) || extension == ".png" || extension == ".tga") return parse_image(bytes, reading, log);
  return parse_cube(std::move(bytes), log);
}

}  // namespace

ParsedLut load_lut(const std::string& path, ImageReading reading, const Log& log) {
  std::string bytes = read_file(path, kMaxDataFileBytes);
  try {
    ParsedLut parsed = parse(std::move(bytes), extension_of(path), reading, log.about(path));
    if (stated_kind_of(path)) parsed.may_be_stage_lut = false;
    return parsed;
  } catch (const Error& error) {
    throw Error("{}: {}", path, error.what());
  }
}

}  // namespace smashpost
