#include "lut/dds.h"

#include "base/error.h"
#include "base/text.h"
#include "lut/texels.h"

namespace smashpost {
namespace {

// Byte offsets, counting the magic.
constexpr size_t kHeight = 12;
constexpr size_t kWidth = 16;
constexpr size_t kDepth = 24;
constexpr size_t kFormatFlags = 80;
constexpr size_t kFourCc = 84;
constexpr size_t kBitCount = 88;
constexpr size_t kMasks = 92;
constexpr size_t kHeaderBytes = 128;
constexpr size_t kDx10Bytes = 20;

constexpr uint32_t kHasFourCc = 0x4;
constexpr uint32_t kHasRgbaMasks = 0x41;
constexpr uint32_t kDx10 = 0x30315844;
constexpr uint32_t kDxgiRgba32f = 2;

[[noreturn]] void unsupported(const std::string& format) {
  throw Error("{} is not a texel format that a LUT uses (uncompressed RGBA8, BGRA8, RGBA16F or RGBA32F)", format);
}

Texel dxgi_texel(uint32_t format) {
  if (format == kDxgiRgba32f) return Texel::kRgba32f;
  if (format == 10) return Texel::kRgba16f;
  if (format >= 27 && format <= 29) return Texel::kRgba8;
  if (format == 87 || format == 88 || (format >= 90 && format <= 93)) return Texel::kBgra8;
  unsupported(fmt::format("DXGI format {}", format));
}

Texel legacy_texel(std::string_view bytes) {
  if ((read_u32(bytes, kFormatFlags) & kHasFourCc) != 0) {
    if (read_u32(bytes, kFourCc) == 113) return Texel::kRgba16f;
    if (read_u32(bytes, kFourCc) == 116) return Texel::kRgba32f;
    unsupported(fmt::format("\"{}\"", excerpt(bytes.substr(kFourCc, 4))));
  }
  const uint32_t red = read_u32(bytes, kMasks);
  const bool bytewise = read_u32(bytes, kMasks + 4) == 0xFF00 && (red | read_u32(bytes, kMasks + 8)) == 0xFF00FF;
  if (read_u32(bytes, kBitCount) == 32 && bytewise) return red == 0xFF ? Texel::kRgba8 : Texel::kBgra8;
  unsupported(fmt::format("its {}-bit format", read_u32(bytes, kBitCount)));
}

}  // namespace

ParsedLut parse_dds(std::string_view bytes) {
  if (!looks_like_dds(bytes)) throw Error("this is not a DDS file");
  const bool dx10 = bytes.size() >= kHeaderBytes && read_u32(bytes, kFourCc) == kDx10;
  const size_t start = kHeaderBytes + (dx10 ? kDx10Bytes : 0);
  if (bytes.size() < start) throw Error("the file is cut short inside its header");
  const uint32_t width = read_u32(bytes, kWidth);
  const uint32_t height = read_u32(bytes, kHeight);
  const uint32_t depth = read_u32(bytes, kDepth);
  if (depth <= 1)
    throw Error("a {}x{} 2D texture is not a volume LUT; if it shows a LUT strip, save it as a PNG", width, height);
  const int size = cube_side(width, height, depth);
  const Texel texel = dx10 ? dxgi_texel(read_u32(bytes, kHeaderBytes)) : legacy_texel(bytes);
  return {{std::nullopt, decode_texels(bytes.substr(start), size, texel)}, fmt::format("DDS, {}", texel_name(texel))};
}

std::string encode_dds(const Lut3d& cube, std::string_view comment) {
  const std::string rgba8 = encode_rgba8(cube);
  const bool narrow = decode_texels(rgba8, cube.size, Texel::kRgba8).nodes == cube.nodes;
  const auto size = static_cast<uint32_t>(cube.size);
  std::string bytes = "DDS ";
  const auto append = [&](std::initializer_list<uint32_t> words) {
    for (const uint32_t word : words) append_u32(bytes, word);
  };
  constexpr uint32_t kFieldsPresent = 0x80100F;  // Caps, height, width, pitch, pixel format and depth.
  append({124, kFieldsPresent, size, size, size * (narrow ? 4 : 16), size, 1});
  bytes += comment;
  bytes.resize(kFormatFlags - 4);
  narrow ? append({32, kHasRgbaMasks, 0, 32, 0xFF, 0xFF00, 0xFF0000, 0xFF000000})
         : append({32, kHasFourCc, kDx10, 0, 0, 0, 0, 0});
  append({0x1008, 0x200000, 0, 0, 0});              // A complex texture, and a volume.
  if (!narrow) append({kDxgiRgba32f, 4, 0, 1, 0});  // One 3D texture.
  return bytes + (narrow ? rgba8 : encode_rgba32f(cube));
}

}  // namespace smashpost
