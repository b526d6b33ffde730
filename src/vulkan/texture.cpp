#include "vulkan/texture.h"

#include <algorithm>
#include <cstring>

#include "base/error.h"

namespace smashpost::vulkan {

pl_tex Texture::shape(Gpu& gpu, const char* format, Size size, Use use, int depth) {
  pl_tex_params params{};
  params.w = size.width;
  params.h = size.height;
  params.d = depth;
  params.format = pl_find_named_fmt(gpu.get(), format);
  if (params.format == nullptr) throw DeviceError("{} has no {} textures", gpu.name(), format);
  if (texture_ != nullptr && use == use_ && size_of(texture_) == size && texture_->params.d == depth &&
      texture_->params.format == params.format) {
    pl_tex_invalidate(gpu.get(), texture_);
    return texture_;
  }
  release();
  gpu_ = &gpu;
  use_ = use;
  params.sampleable = use != Use::kDownloaded;
  params.renderable = use != Use::kUploaded;
  params.storable = use == Use::kStored;
  params.host_writable = use == Use::kUploaded || use == Use::kReturned;
  params.host_readable = use == Use::kDownloaded || use == Use::kReturned;
  texture_ = pl_tex_create(gpu.get(), &params);
  gpu.check(texture_ != nullptr, "make a texture");
  return texture_;
}

pl_tex Texture::upload(Gpu& gpu, const char* format, Size size, const void* texels, int depth, Use use) {
  pl_tex_transfer_params transfer{};
  transfer.tex = shape(gpu, format, size, use, depth);
  const size_t bytes = texture_->params.format->texel_size * size.width * size.height * std::max(depth, 1);
  const auto idle = std::find_if(staging_.begin(), staging_.end(), [](const Buffer& used) { return !used.busy(); });
  transfer.buf = (idle != staging_.end() ? *idle : staging_.emplace_back()).shape(gpu, bytes, false);
  std::memcpy(transfer.buf->data, texels, bytes);
  gpu.check(pl_tex_upload(gpu.get(), &transfer), "upload a texture");
  return texture_;
}

void Texture::release() {
  if (texture_ == nullptr) return;
  gpu_->prepare_to_free();
  pl_tex_destroy(gpu_->get(), &texture_);
}

}  // namespace smashpost::vulkan
