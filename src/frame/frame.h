#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "frame/format.h"

namespace smashpost {

/// A view of someone else's pixels.
struct Frame {
  Format format;
  std::array<uint8_t*, 4> planes{};
  std::array<ptrdiff_t, 4> strides{};  ///< Bytes from a row to the next; negative when rows run upwards.

  /// The first sample of component `index` in its row `y`.
  [[nodiscard]] uint8_t* row(int index, int y) const {
    const Component& component = format.layout->component[index];
    return planes[component.plane] + y * strides[component.plane] +
           static_cast<ptrdiff_t>(component.offset) * format.layout->sample_bytes();
  }
  /// The code of component `index` at pixel (x, y).
  [[nodiscard]] float code(int index, int x, int y) const;
  [[nodiscard]] Rgb codes(int x, int y) const { return {code(0, x, y), code(1, x, y), code(2, x, y)}; }
};

/// The bytes of one row of `plane`, and the plane's rows.
Size plane_bytes(const Format& format, int plane);

/// Points the planes of `frame`, which has its format, into `memory`, which is resized to hold them.
void allocate_planes(Frame& frame, std::vector<uint8_t>& memory);

/// Copies between frames of one layout and size.
void copy_frame(const Frame& from, const Frame& to);

}  // namespace smashpost
