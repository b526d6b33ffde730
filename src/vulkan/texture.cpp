#include "vulkan/texture.h"

#include <Eigen/Core>
#include <algorithm>
#include <cstring>

#include "base/error.h"

namespace smashpost::vulkan {
namespace {

/// Returns what a format must be able to do, as PL_FMT_CAP flags.
int needs_of(Texture::Use use) {
  switch (use) {
    case Texture::Use::kUploaded:
      return PL_FMT_CAP_SAMPLEABLE;
    case Texture::Use::kDrawn:
      return PL_FMT_CAP_SAMPLEABLE | PL_FMT_CAP_RENDERABLE;
    case Texture::Use::kDownloaded:
      return PL_FMT_CAP_RENDERABLE | PL_FMT_CAP_HOST_READABLE;
    case Texture::Use::kStored:
      return PL_FMT_CAP_SAMPLEABLE | PL_FMT_CAP_RENDERABLE | PL_FMT_CAP_STORABLE;
    default:
      return PL_FMT_CAP_HOST_READABLE;
  }
}

}  // namespace

pl_tex Texture::shape(Gpu& gpu, const char* format, Size size, Use use, int depth) {
  const int needs = needs_of(use);
  if (!gpu.has(format, needs)) throw Unsupported("{} lacks the {} textures that this job needs", gpu.name(), format);
  const int64_t longest = depth > 0 ? gpu.get()->limits.max_tex_3d_dim : gpu.get()->limits.max_tex_2d_dim;
  if (const int side = std::max({size.width, size.height, depth}); side > longest)
    throw Unsupported("{} has textures of up to {} texels a side, and this job needs {}", gpu.name(), longest, side);
  pl_tex_params params{};
  params.w = size.width;
  params.h = size.height;
  params.d = depth;
  params.format = pl_find_named_fmt(gpu.get(), format);
  if (texture_ != nullptr && use == use_ && size_of(texture_) == size && texture_->params.d == depth &&
      texture_->params.format == params.format) {
    pl_tex_invalidate(gpu.get(), texture_);
    return texture_;
  }
  release();
  gpu_ = &gpu;
  use_ = use;
  params.sampleable = (needs & PL_FMT_CAP_SAMPLEABLE) != 0;
  params.renderable = (needs & PL_FMT_CAP_RENDERABLE) != 0;
  params.storable = (needs & PL_FMT_CAP_STORABLE) != 0;
  params.host_writable = use == Use::kUploaded || use == Use::kReturned;
  params.host_readable = (needs & PL_FMT_CAP_HOST_READABLE) != 0;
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

pl_tex Texture::upload_for_filtering(Gpu& gpu, Size size, const void* texels, int depth) {
  if (filters_floats(gpu)) return upload(gpu, "rgba32f", size, texels, depth);
  const auto* floats = static_cast<const float*>(texels);
  const std::vector<Eigen::half> halves(floats, floats + size_t{4} * size.width * size.height * std::max(depth, 1));
  return upload(gpu, "rgba16hf", size, halves.data(), depth);
}

void Texture::release() {
  if (texture_ == nullptr) return;
  gpu_->prepare_to_free();
  pl_tex_destroy(gpu_->get(), &texture_);
}

}  // namespace smashpost::vulkan
