#pragma once

#include <array>
#include <span>
#include <string_view>

namespace smashpost {

enum class Sample { kU8, kU16, kF32 };

/// Where one component's samples are. Counts are in samples, not bytes.
struct Component {
  int plane = 0;
  int step = 1;    ///< From one pixel's sample to the next pixel's.
  int offset = 0;  ///< Of the first sample in a row.
  bool operator==(const Component&) const = default;
};

/// How a frame's samples lie in memory. Little-endian.
struct Layout {
  const char* name = "";  ///< FFmpeg's name for the pixel format.
  bool yuv = false;
  int depth = 8;                       ///< Bits that count; 32 is float.
  int shift = 0;                       ///< Unused low bits of each sample (P010).
  int chroma_x = 0;                    ///< log2 of the chroma subsampling across.
  int chroma_y = 0;                    ///< log2 of the chroma subsampling down.
  int components = 3;                  ///< 4 with alpha, or with a padding byte.
  std::array<Component, 4> component;  ///< Y, U, V, A or R, G, B, A. Grey has the same first three.

  [[nodiscard]] Sample sample() const {
    if (depth == 32) return Sample::kF32;
    return depth > 8 ? Sample::kU16 : Sample::kU8;
  }
  [[nodiscard]] int sample_bytes() const { return (depth + 7) / 8; }
  /// The code of full scale.
  [[nodiscard]] float peak() const { return depth == 32 ? 1.0F : static_cast<float>((1 << depth) - 1); }
  [[nodiscard]] bool has_alpha() const { return components == 4 && !std::string_view(name).ends_with('0'); }
  /// Grey is read, but never written: a grade has colour.
  [[nodiscard]] bool is_grey() const { return component[0] == component[1]; }
  [[nodiscard]] int planes() const;
  /// The first component stored in `plane`.
  [[nodiscard]] int first_component(int plane) const;
};

/// Every layout the engine takes without conversion.
std::span<const Layout> layouts();
/// Null when the engine has no such layout.
const Layout* find_layout(std::string_view name);

}  // namespace smashpost
