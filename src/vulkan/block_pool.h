#pragma once

#include <map>
#include <optional>

#include "frame/mapped_memory.h"
#include "vulkan/buffer.h"

namespace smashpost::vulkan {

/// Where some bytes lie in a buffer.
struct BufferPlace {
  pl_buf buffer = nullptr;
  size_t offset = 0;
};

/// The mapped buffers that a device lends out for frames. It belongs to the Gpu, which each block keeps open.
class BlockPool {
 public:
  /// Returns null if the device has failed, or has lent too much. Any thread may call it, but not in its turn.
  MappedMemory::Block take(const std::shared_ptr<Gpu>& gpu, size_t bytes);
  /// Returns nothing unless `address` lies in a block.
  [[nodiscard]] std::optional<BufferPlace> find(const uint8_t* address) const;
  /// Frees the blocks that have not been wanted for a long while, as after a change of size. Call it in a turn.
  void end_frame();

 private:
  struct Entry {
    std::unique_ptr<Buffer> buffer;
    size_t bytes = 0;
    std::optional<int64_t> idle_since;
  };

  /// Marks an idle block as taken, and returns it. Null means that there is none of this size.
  uint8_t* reuse(size_t bytes);
  uint8_t* allocate(Gpu& gpu, size_t bytes);

  mutable std::mutex mutex_;
  std::map<uint8_t*, Entry, std::greater<>> entries_;  ///< The key is where the block starts.
  std::atomic<size_t> total_bytes_ = 0;
  int64_t frames_ = 0;
};

}  // namespace smashpost::vulkan
