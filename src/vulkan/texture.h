#pragma once

#include <list>
#include <utility>

#include "base/image.h"
#include "vulkan/buffer.h"

namespace smashpost::vulkan {

/// Owns a texture, and keeps it from frame to frame while its shape stays the same.
class Texture {
 public:
  enum class Use {
    kUploaded,    ///< Written by the host, read by passes.
    kDrawn,       ///< Written and read by passes.
    kDownloaded,  ///< Written by a pass, read by the host.
    kStored,      ///< As kDrawn, and compute shaders may write it too.
    kReturned,    ///< Written and read by the host.
  };

  Texture() = default;
  Texture(Texture&& other) noexcept { *this = std::move(other); }
  Texture& operator=(Texture&& other) noexcept {
    std::swap(gpu_, other.gpu_);
    std::swap(texture_, other.texture_);
    std::swap(use_, other.use_);
    std::swap(staging_, other.staging_);
    return *this;
  }
  ~Texture() { release(); }

  /// `format` is libplacebo's name for it, such as "rgba16hf". A `depth` above 0 makes a 3D texture.
  pl_tex shape(Gpu& gpu, const char* format, Size size, Use use, int depth = 0);
  /// Shapes it and fills it with texels that have no padding between rows.
  pl_tex upload(Gpu& gpu, const char* format, Size size, const void* texels, int depth = 0, Use use = Use::kUploaded);
  /// The same from four floats a texel, which become half floats where the device filters only those.
  pl_tex upload_for_filtering(Gpu& gpu, Size size, const void* texels, int depth = 0);
  [[nodiscard]] pl_tex get() const { return texture_; }

 private:
  void release();

  Gpu* gpu_ = nullptr;
  pl_tex texture_ = nullptr;
  Use use_ = Use::kDrawn;
  /// One for each upload in flight. libplacebo would make a buffer each time, and free it without prepare_to_free().
  std::list<Buffer> staging_;
};

/// Vulkan promises filtering only for half floats.
inline bool filters_floats(const Gpu& gpu) { return gpu.has("rgba32f", PL_FMT_CAP_LINEAR); }

inline Size size_of(pl_tex texture) { return {texture->params.w, texture->params.h}; }

}  // namespace smashpost::vulkan
