#include "vulkan/texture.h"

#include "base/error.h"

namespace smashpost::vulkan {

Texture::~Texture() {
  if (texture_ != nullptr) pl_tex_destroy(gpu_, &texture_);
}

pl_tex Texture::shape(Gpu& gpu, const char* format, Size size, Use use, int depth) {
  gpu_ = gpu.get();
  pl_tex_params params{};
  params.w = size.width;
  params.h = size.height;
  params.d = depth;
  params.format = pl_find_named_fmt(gpu_, format);
  if (params.format == nullptr) throw Error("{} has no {} textures; try -backend cpu", gpu.name(), format);
  params.sampleable = use != Use::kDownloaded;
  params.renderable = use != Use::kUploaded;
  params.storable = use == Use::kStored;
  params.host_writable = use == Use::kUploaded;
  params.host_readable = use == Use::kDownloaded;
  gpu.check(pl_tex_recreate(gpu_, &texture_, &params), "make a texture");
  return texture_;
}

pl_tex Texture::upload(Gpu& gpu, const char* format, Size size, const void* texels, int depth) {
  pl_tex_transfer_params transfer{};
  transfer.tex = shape(gpu, format, size, Use::kUploaded, depth);
  transfer.ptr = const_cast<void*>(texels);  // One struct serves both directions; an upload only reads.
  gpu.check(pl_tex_upload(gpu_, &transfer), "upload a texture");
  return texture_;
}

Buffer::~Buffer() {
  if (buffer_ != nullptr) pl_buf_destroy(gpu_, &buffer_);
}

pl_buf Buffer::shape(Gpu& gpu, size_t bytes, bool for_download) {
  gpu_ = gpu.get();
  pl_buf_params params{};
  params.size = bytes;
  params.host_mapped = true;
  params.host_readable = for_download;  // Asks for cached memory.
  params.memory_type = PL_BUF_MEM_HOST;
  gpu.check(pl_buf_recreate(gpu_, &buffer_, &params), "make a buffer");
  return buffer_;
}

void Buffer::wait() const {
  while (buffer_ != nullptr && pl_buf_poll(gpu_, buffer_, UINT64_MAX) && !pl_gpu_is_failed(gpu_)) {
  }
}

}  // namespace smashpost::vulkan
