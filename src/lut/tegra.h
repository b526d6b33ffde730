#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace smashpost {

/// The Tegra X1 block-linear order of a cube-shaped 3D texture.
class TegraVolume {
 public:
  TegraVolume(int size, size_t texel_bytes);

  /// With the padding that fills the last blocks.
  [[nodiscard]] size_t tiled_bytes() const { return slab_bytes_ * ((size_ + block_depth_ - 1) / block_depth_); }
  [[nodiscard]] size_t offset(size_t x, size_t y, size_t z) const;
  /// To x-fastest order. `tiled` holds at least tiled_bytes().
  [[nodiscard]] std::string untile(std::string_view tiled) const;
  [[nodiscard]] std::string tile(std::string_view linear) const;

 private:
  [[nodiscard]] size_t offset(size_t texel) const {
    return offset(texel % size_, texel / size_ % size_, texel / size_ / size_);
  }

  size_t size_;
  size_t texel_bytes_;
  size_t block_depth_;      ///< Slices in a block.
  size_t block_row_bytes_;  ///< One row of blocks.
  size_t slab_bytes_;       ///< All the blocks of `block_depth_` slices.
};

}  // namespace smashpost
