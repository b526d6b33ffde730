#include "lut/nutexb.h"

#include "base/error.h"
#include "base/text.h"
#include "lut/tegra.h"
#include "lut/texels.h"

namespace smashpost {
namespace {

constexpr size_t kMipTableBytes = 64;
constexpr size_t kFooterBytes = 112;
constexpr size_t kNameBytes = 64;
constexpr std::string_view kFooterMagic = " XNT";
constexpr std::string_view kVersionMagic = " XET";
constexpr uint32_t kRgba8 = 0x0400;
constexpr uint32_t kKind3d = 8;
constexpr uint32_t kKindUnswizzled = 2;
constexpr uint32_t kSwizzledAlignment = 0x1000;

struct Footer {
  std::string name;
  uint32_t width, height, depth, format, kind, mips, alignment, layers, data_bytes;
};

Footer read_footer(std::string_view bytes) {
  const std::string_view footer = bytes.substr(bytes.size() - kFooterBytes);
  const std::string_view name = footer.substr(kFooterMagic.size(), kNameBytes);
  const auto field = [&](size_t i) { return read_u32(footer, kFooterMagic.size() + kNameBytes + 4 * i); };
  return {excerpt(name.substr(0, name.find('\0'))),
          field(0),
          field(1),
          field(2),
          field(3),
          field(4),
          field(5),
          field(6),
          field(7),
          field(8)};
}

Texel texel_of(uint32_t format) {
  switch (format) {
    case kRgba8:
    case 0x0405:
      return Texel::kRgba8;
    case 0x0450:
    case 0x0455:
      return Texel::kBgra8;
    case 0x0434:
      return Texel::kRgba32f;
    default:
      throw Error("texel format {:#06x} is not one a LUT uses (RGBA8, BGRA8 or RGBA32F)", format);
  }
}

}  // namespace

bool looks_like_nutexb(std::string_view bytes) {
  return bytes.size() >= kFooterBytes && bytes.substr(bytes.size() - kFooterBytes).starts_with(kFooterMagic) &&
         bytes.substr(bytes.size() - 8).starts_with(kVersionMagic);
}

ParsedLut parse_nutexb(std::string_view bytes) {
  if (!looks_like_nutexb(bytes)) {
    throw Error("no nutexb footer in its {} bytes: the file is cut short or is not a nutexb (a stage LUT has 16560)",
                bytes.size());
  }
  const Footer footer = read_footer(bytes);
  if (footer.depth <= 1) {
    const bool compressed = footer.format >= 0x0480 && footer.format <= 0x04e5;
    throw Error("\"{}\" is a {}x{} {}{}, not a LUT; use the stage's color_grading_lut.nutexb", footer.name,
                footer.width, footer.height, compressed ? "BCn-compressed " : "",
                footer.layers == 6 ? "cube map" : "2D texture");
  }
  const int size = cube_side(footer.width, footer.height, footer.depth);
  const Texel texel = texel_of(footer.format);
  const bool swizzled = footer.alignment != 0 && footer.kind != kKindUnswizzled;
  const TegraVolume volume(size, texel_bytes(texel));
  const size_t needed = swizzled ? volume.tiled_bytes() : texel_bytes(texel) * size * size * size;
  const size_t present = bytes.size() - std::min(bytes.size(), kFooterBytes + (swizzled ? kMipTableBytes : 0));
  if (std::min<size_t>(present, footer.data_bytes) < needed) {
    throw Error("the file is cut short: it has {} of {} bytes of texels", std::min<size_t>(present, footer.data_bytes),
                needed);
  }
  return {
      {std::nullopt, swizzled ? decode_texels(volume.untile(bytes), size, texel) : decode_texels(bytes, size, texel)},
      fmt::format("nutexb, {}{}", texel_name(texel), swizzled ? "" : ", unswizzled")};
}

std::string encode_nutexb(const Lut3d& cube) {
  std::string bytes = TegraVolume(cube.size, texel_bytes(Texel::kRgba8)).tile(encode_rgba8(cube));
  const auto data_bytes = static_cast<uint32_t>(bytes.size());
  const auto size = static_cast<uint32_t>(cube.size);
  append_u32(bytes, data_bytes);
  bytes.resize(data_bytes + kMipTableBytes);
  std::string name = "color_grading_lut";
  name.resize(kNameBytes);
  bytes.append(kFooterMagic).append(name);
  for (const uint32_t field : {size, size, size, kRgba8, kKind3d, 1U, kSwizzledAlignment, 1U, data_bytes})
    append_u32(bytes, field);
  bytes.append(kVersionMagic);
  append_u32(bytes, 1U | 2U << 16);  // Version 1.2.
  return bytes;
}

}  // namespace smashpost
