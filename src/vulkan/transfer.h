#pragma once

#include <array>

#include "frame/frame_view.h"
#include "vulkan/block_pool.h"
#include "vulkan/texture.h"

namespace smashpost::vulkan {

/// What a back end's frames have cost the host. The debug log has these counts, and the tests hold them down.
struct Traffic {
  int64_t uploads = 0;
  int64_t copies = 0;  ///< The host copied a frame to or from a buffer, because it lay in ordinary memory.
  int64_t stalls = 0;  ///< The host waited for the device, and had given it nothing to do next.
};

/// Moves frames one way between the host and one texture a plane, without waiting. The device reads or writes a frame
/// that lies in its BlockPool in place. Any other is copied through a buffer.
class Transfer {
 public:
  using Planes = std::array<pl_tex, 4>;

  /// `frame` must stay as it is until a download that is started later has finished.
  Planes upload(Gpu& gpu, const FrameView& frame, Traffic& traffic);

  /// Returns the textures to draw `frame` into.
  Planes targets(Gpu& gpu, const FrameView& frame, Traffic& traffic);
  void start_download(Gpu& gpu);
  void finish_download(Gpu& gpu);

 private:
  Planes shape(Gpu& gpu, const FrameView& frame, Texture::Use use, Traffic& traffic);
  /// Returns whether the device can reach every plane of the frame where it lies.
  bool find_in_place(const Gpu& gpu);
  void stage(Gpu& gpu, bool for_download, Traffic& traffic);
  [[nodiscard]] pl_tex_transfer_params transfer_of(int plane) const;

  std::array<Texture, 4> textures_;
  FrameView frame_;
  std::array<BufferPlace, 4> places_;
  Buffer staging_;
  std::optional<FrameView> staged_;  ///< This is a view of `staging_`, while the frame goes through it.
  /// A download ends with this texel, which holds a new number each time. A lost device may report work as done that it
  /// never did, and the number's absence then shows it.
  Texture seal_;
  Buffer returned_seal_;
  uint32_t serial_ = 0;
};

/// What a texel of 1.0 is in codes of `layout`.
float codes_per_unit(const Layout& layout);

}  // namespace smashpost::vulkan
