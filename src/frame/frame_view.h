#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include <memory>
#include "frame/format.h"

namespace smashpost {

/// A view of someone else's pixels.
struct FrameView {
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
  /// The part that starts at column `first`, which begins a chroma block.
  [[nodiscard]] FrameView columns(int first, int width) const { return part({first, 0, {width, format.size.height}}); }
  /// The part in `area`, whose top left corner begins a chroma block.
  [[nodiscard]] FrameView part(const Rectangle& area) const;
};

/// A frame with its own pixels.
class OwnedFrame {
 public:
  explicit OwnedFrame(const Format& format);
  /// A copy of `frame`.
  explicit OwnedFrame(const FrameView& frame);
  OwnedFrame(OwnedFrame&&) = default;
  OwnedFrame& operator=(OwnedFrame&&) = default;

  [[nodiscard]] const FrameView& view() const { return view_; }

 private:
  std::vector<uint8_t> memory_;
  FrameView view_;
};

/// Pixels together with a share in whatever keeps them alive. Copies show the same pixels.
struct Surface : FrameView {
  Surface() = default;
  /// Without an `owner`, whoever made it must keep the pixels for as long as they are in use.
  Surface(const FrameView& view, std::shared_ptr<const void> owner = nullptr)
      : FrameView(view), owner(std::move(owner)) {}
  Surface(const std::shared_ptr<const OwnedFrame>& frame) : Surface(frame->view(), frame) {}

  std::shared_ptr<const void> owner;
};

/// The bytes of one row of `plane`, and the plane's rows.
Size plane_bytes(const Format& format, int plane);

/// `area`, less the chroma blocks that it shares with the rest of a frame of this format.
Rectangle whole_blocks_of(const Rectangle& area, const Format& format);

/// Copies between frames of one layout and size.
void copy_frame(const FrameView& from, const FrameView& to);

}  // namespace smashpost
