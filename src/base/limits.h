#pragma once

#include <cstddef>
#include <cstdint>

#include "base/error.h"

namespace smashpost {

inline constexpr int kMaxFrameSide = 16384;
inline constexpr int64_t kMaxFramePixels = int64_t{1} << 26;
inline constexpr int kMaxCubeSize = 256;
inline constexpr int kMaxCurveSize = 65536;
inline constexpr size_t kMaxTextFileBytes = size_t{4} << 20;
/// Room for a 256-node .cube written with ten decimals.
inline constexpr size_t kMaxDataFileBytes = size_t{1} << 30;

inline void check_frame_size(int64_t width, int64_t height) {
  if (width < 1 || height < 1 || width > kMaxFrameSide || height > kMaxFrameSide || width * height > kMaxFramePixels) {
    throw Error("a {}x{} picture is outside the limit of {} pixels a side and {} in all", width, height, kMaxFrameSide,
                kMaxFramePixels);
  }
}

inline void check_cube_size(int64_t size) {
  if (size < 2 || size > kMaxCubeSize) throw Error("a 3D LUT has 2 to {} nodes a side, not {}", kMaxCubeSize, size);
}

}  // namespace smashpost
