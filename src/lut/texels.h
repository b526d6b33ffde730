#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "lut/lut.h"

// What the binary texture containers, .nutexb and DDS, share. All little-endian.

namespace smashpost {

enum class Texel { kRgba8, kBgra8, kRgba16f, kRgba32f };

size_t texel_bytes(Texel texel);
const char* texel_name(Texel texel);

/// The side of a volume texture that can be a LUT. Any other shape is an Error.
int cube_side(uint32_t width, uint32_t height, uint32_t depth);

/// A cube from texels in x-fastest order. Too few bytes, or a value that is not finite, is an Error.
Lut3d decode_texels(std::string_view bytes, int size, Texel texel);
/// Opaque texels in x-fastest order. 8-bit values are clamped and rounded.
std::string encode_rgba8(const Lut3d& cube);
std::string encode_rgba32f(const Lut3d& cube);

/// The caller has checked that the four bytes exist.
uint32_t read_u32(std::string_view bytes, size_t offset);
void append_u32(std::string& bytes, uint32_t value);

}  // namespace smashpost
