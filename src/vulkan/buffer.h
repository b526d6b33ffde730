#pragma once

#include <cstddef>

#include "vulkan/gpu.h"

namespace smashpost::vulkan {

/// Owns memory that both the host and the device see.
class Buffer {
 public:
  Buffer() = default;
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  ~Buffer() { release(); }

  pl_buf shape(Gpu& gpu, size_t bytes, bool for_download);
  /// Whether the device has yet to finish with it.
  [[nodiscard]] bool busy() const { return buffer_ != nullptr && pl_buf_poll(gpu_->get(), buffer_, 0); }
  /// Returns when the device is done with it.
  void wait() const;
  [[nodiscard]] pl_buf get() const { return buffer_; }

 private:
  void release();

  Gpu* gpu_ = nullptr;
  pl_buf buffer_ = nullptr;
};

}  // namespace smashpost::vulkan
