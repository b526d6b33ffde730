#include "lut/tegra.h"

#include <algorithm>
#include <bit>

namespace smashpost {
namespace {

// The unit is a GOB ("group of bytes") of 64 bytes by 8 rows. A 3D block is a stack of GOBs from successive slices.
constexpr size_t kGobWidth = 64;
constexpr size_t kGobRows = 8;
constexpr size_t kGobBytes = kGobWidth * kGobRows;
constexpr size_t kDeepestBlock = 16;

}  // namespace

TegraVolume::TegraVolume(int size, size_t texel_bytes)
    : size_(size),
      texel_bytes_(texel_bytes),
      block_depth_(std::min(std::bit_floor(size_ + size_ / 2), kDeepestBlock)),
      block_row_bytes_((size_ * texel_bytes + kGobWidth - 1) / kGobWidth * kGobBytes * block_depth_),
      slab_bytes_((size_ + kGobRows - 1) / kGobRows * block_row_bytes_) {}

size_t TegraVolume::offset(size_t x, size_t y, size_t z) const {
  const size_t byte = x * texel_bytes_;
  const size_t block =
      z / block_depth_ * slab_bytes_ + y / kGobRows * block_row_bytes_ + byte / kGobWidth * kGobBytes * block_depth_;
  // Inside a GOB the address bits are, from the top: x5 y2 y1 x4 y0 x3 x2 x1 x0.
  const size_t inside = (byte & 32U) << 3 | (y & 6U) << 5 | (byte & 16U) << 1 | (y & 1U) << 4 | (byte & 15U);
  return block + z % block_depth_ * kGobBytes + inside;
}

std::string TegraVolume::untile(std::string_view tiled) const {
  std::string linear;
  for (size_t i = 0; i < size_ * size_ * size_; ++i) linear += tiled.substr(offset(i), texel_bytes_);
  return linear;
}

std::string TegraVolume::tile(std::string_view linear) const {
  std::string tiled(tiled_bytes(), '\0');
  for (size_t i = 0; i < size_ * size_ * size_; ++i) linear.copy(&tiled[offset(i)], texel_bytes_, i * texel_bytes_);
  return tiled;
}

}  // namespace smashpost
