#pragma once

#include <cstring>

#include "effects/effect.h"

// FXAA and SMAA change few pixels. Each finds them on 8-bit rows, and says how they blend with their neighbours. The
// kernels here then blend just those, in linear light, on float rows or on codes.

namespace smashpost {

/// A pixel takes these shares of the light of its neighbours before and after it along one axis.
struct Blend {
  int x = 0;
  bool down = false;
  float before = 0;
  float after = 0;
};

/// The definition of a blend.
Rgb blended(const Picture& display, const Blend& blend, int y);

inline uint8_t to_byte(float display) { return static_cast<uint8_t>(std::lround(saturate(display) * 255)); }

/// A picture's display values from 0 to 255, a row at a time. Each `to` has room for a padded() row.
class ByteRows {
 public:
  virtual ~ByteRows() = default;
  virtual void luma(int y, int worker, uint8_t* to) = 0;
  virtual void rgb(int y, int worker, const std::array<uint8_t*, 3>& to) = 0;
};

/// Row `y` of an 8-bit planar YUV frame's luma, from 0 to 255.
void display_luma(const FrameView& frame, int y, uint8_t* to);

class EdgeFinder {
 public:
  virtual ~EdgeFinder() = default;
  /// Once a frame.
  virtual void study(ByteRows& picture, cpu::Workers& workers) = 0;
  /// Adds the blends of row `y`.
  virtual void find(int y, int worker, std::vector<Blend>& blends) = 0;
};

cpu::KernelPtr blend_rows(std::unique_ptr<EdgeFinder> finder, const cpu::Setup& setup);
cpu::CodeKernelPtr blend_codes(std::unique_ptr<EdgeFinder> finder, const cpu::Setup& setup);

/// Bytes with a margin on every side, so that searches need no bounds.
class BytePlane {
 public:
  BytePlane(Size size, int margin)
      : margin_(margin), bytes_({cpu::padded(size.width + 2 * margin), size.height + 2 * margin}) {}

  [[nodiscard]] uint8_t* row(int y) { return bytes_.row(y + margin_) + margin_; }
  [[nodiscard]] ptrdiff_t stride() const { return bytes_.width; }

 private:
  int margin_;
  Image<uint8_t> bytes_;
};

/// Calls `visit(x)` for each of `n` flags that is 1. The rest are 0, as are those up to the next multiple of 8.
template <typename Visit>
inline void for_flagged(const uint8_t* flags, int n, Visit visit) {
  for (int first = 0; first < n; first += 64) {
    uint64_t set = 0;
    for (int i = 0; i < 64 && first + i < n; i += 8) {
      uint64_t eight = 0;
      std::memcpy(&eight, flags + first + i, sizeof(eight));
      set |= (eight * 0x0102040810204080 >> 56) << i;  // Gathers the low bit of each byte.
    }
    for (; set != 0; set &= set - 1) visit(first + std::countr_zero(set));
  }
}

}  // namespace smashpost
