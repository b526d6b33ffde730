#include "vulkan/buffer.h"

namespace smashpost::vulkan {

pl_buf Buffer::shape(Gpu& gpu, size_t bytes, bool for_download) {
  if (buffer_ != nullptr && buffer_->params.size < bytes) release();
  gpu_ = &gpu;
  pl_buf_params params{};
  params.size = bytes;
  params.host_mapped = true;
  params.host_readable = for_download;  // Asks for cached memory.
  params.memory_type = PL_BUF_MEM_HOST;
  gpu.check(pl_buf_recreate(gpu.get(), &buffer_, &params), "make a buffer");
  return buffer_;
}

void Buffer::wait() const {
  while (buffer_ != nullptr && pl_buf_poll(gpu_->get(), buffer_, UINT64_MAX) && !pl_gpu_is_failed(gpu_->get())) {
  }
}

void Buffer::release() {
  if (buffer_ == nullptr) return;
  gpu_->prepare_to_free();
  pl_buf_destroy(gpu_->get(), &buffer_);
}

}  // namespace smashpost::vulkan
