#include "lut/texels.h"

#include <bit>

#include "base/error.h"
#include "base/limits.h"

namespace smashpost {
namespace {

float from_half(uint32_t bits) {
  const int exponent = static_cast<int>(bits >> 10 & 0x1FU);
  const auto mantissa = static_cast<float>(bits & 0x3FFU);
  if (exponent == 31) return NAN;
  const float magnitude = exponent == 0 ? std::ldexp(mantissa, -24) : std::ldexp(1024 + mantissa, exponent - 25);
  return (bits & 0x8000U) != 0 ? -magnitude : magnitude;
}

float read_channel(std::string_view texel, Texel kind, size_t channel) {
  switch (kind) {
    case Texel::kRgba16f:
      return from_half(read_u32(texel, channel * 2) & 0xFFFFU);
    case Texel::kRgba32f:
      return std::bit_cast<float>(read_u32(texel, channel * 4));
    case Texel::kBgra8:
      channel = 2 - channel;
      break;
    case Texel::kRgba8:
      break;
  }
  return static_cast<float>(static_cast<uint8_t>(texel[channel])) / 255;
}

}  // namespace

size_t texel_bytes(Texel texel) { return std::array<size_t, 4>{4, 4, 8, 16}[static_cast<size_t>(texel)]; }

int cube_side(uint32_t width, uint32_t height, uint32_t depth) {
  if (width != height || width != depth)
    throw Error("a {}x{}x{} texture is not a LUT, whose three sides are equal", width, height, depth);
  check_cube_size(width);
  return static_cast<int>(width);
}

const char* texel_name(Texel texel) {
  return std::array{"RGBA8", "BGRA8", "RGBA16F", "RGBA32F"}[static_cast<size_t>(texel)];
}

Lut3d decode_texels(std::string_view bytes, int size, Texel texel) {
  const size_t count = static_cast<size_t>(size) * size * size;
  const size_t step = texel_bytes(texel);
  if (bytes.size() < count * step)
    throw Error("the file is cut short: it has {} of {} bytes of texels", bytes.size(), count * step);
  Lut3d cube{size, std::vector<Rgb>(count), {}};
  for (size_t i = 0; i < count; ++i) {
    for (int c = 0; c < 3; ++c) {
      cube.nodes[i][c] = read_channel(bytes.substr(i * step, step), texel, c);
      if (!std::isfinite(cube.nodes[i][c])) throw Error("texel {} is not a finite number", i);
    }
  }
  return cube;
}

std::string encode_rgba8(const Lut3d& cube) {
  std::string bytes;
  for (const Rgb& node : cube.nodes) {
    for (const float value : {node.r, node.g, node.b, 1.0F})
      bytes += static_cast<char>(std::lround(saturate(value) * 255));
  }
  return bytes;
}

std::string encode_rgba32f(const Lut3d& cube) {
  std::string bytes;
  for (const Rgb& node : cube.nodes) {
    for (const float value : {node.r, node.g, node.b, 1.0F}) append_u32(bytes, std::bit_cast<uint32_t>(value));
  }
  return bytes;
}

uint32_t read_u32(std::string_view bytes, size_t offset) {
  uint32_t value = 0;
  for (size_t i = 0; i < 4; ++i) value |= uint32_t{static_cast<uint8_t>(bytes[offset + i])} << (8 * i);
  return value;
}

void append_u32(std::string& bytes, uint32_t value) {
  for (int i = 0; i < 4; ++i) bytes += static_cast<char>(value >> (8 * i));
}

}  // namespace smashpost
