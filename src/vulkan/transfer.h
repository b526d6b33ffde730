#pragma once

#include <array>

#include "frame/frame_view.h"
#include "vulkan/texture.h"

namespace smashpost::vulkan {

/// Moves frames one way between the host and one texture a plane, through mapped memory, without waiting.
class Transfer {
 public:
  using Planes = std::array<pl_tex, 4>;

  /// `frame` is free again on return.
  Planes upload(Gpu& gpu, const FrameView& frame);

  /// The textures to draw a frame of `format` into.
  Planes targets(Gpu& gpu, const Format& format);
  void start_download(Gpu& gpu);
  void finish_download(Gpu& gpu, const FrameView& frame);

 private:
  Planes shape(Gpu& gpu, const Format& format, Texture::Use use);
  [[nodiscard]] pl_tex_transfer_params transfer_of(int plane) const;

  std::array<Texture, 4> textures_;
  Buffer buffer_;
  FrameView staged_;  ///< A view of the buffer.
  /// A download ends with this texel, which holds a new number each time. A lost device may report work as done that it
  /// never did, and the number's absence then shows it.
  Texture seal_;
  uint32_t serial_ = 0;
  size_t seal_offset_ = 0;
};

/// What a texel of 1.0 is in codes of `layout`.
float codes_per_unit(const Layout& layout);

}  // namespace smashpost::vulkan
