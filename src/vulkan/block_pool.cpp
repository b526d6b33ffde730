#include "vulkan/block_pool.h"

#include <cstring>

namespace smashpost::vulkan {
namespace {

/// The system cannot page this memory out, so there is a limit to it.
constexpr size_t kMostLentBytes = size_t{1} << 30;
/// FFmpeg's widest loads need this alignment, which Vulkan does not promise.
constexpr size_t kBlockAlignment = 64;
constexpr int64_t kIdleFrames = 120;

}  // namespace

MappedMemory::Block BlockPool::take(const std::shared_ptr<Gpu>& gpu, size_t bytes) {
  if (gpu->failed() || !maps_cached_memory(gpu->get())) return nullptr;
  uint8_t* start = reuse(bytes);
  if (start == nullptr && total_bytes_ + bytes <= kMostLentBytes) start = allocate(*gpu, bytes);
  if (start == nullptr) return nullptr;
  return {start, [this, gpu](uint8_t* returned) {
            const std::lock_guard lock(mutex_);
            entries_.at(returned).idle_since = frames_;
          }};
}

uint8_t* BlockPool::reuse(size_t bytes) {
  const std::lock_guard lock(mutex_);
  for (auto& [start, entry] : entries_) {
    if (entry.bytes != bytes || !entry.idle_since) continue;
    entry.idle_since.reset();
    return start;
  }
  return nullptr;
}

uint8_t* BlockPool::allocate(Gpu& gpu, size_t bytes) {
  const auto turn = gpu.take_turn();
  auto buffer = std::make_unique<Buffer>();
  size_t room = bytes + kBlockAlignment;
  try {
    buffer->shape(gpu, room, true);
  } catch (const DeviceError&) {
    return nullptr;  // Frames go through ordinary memory, for as long as the device can still draw them.
  }
  void* memory = buffer->get()->data;
  std::memset(memory, 0, room);  // A decoder shows what lay there where a frame is damaged.
  auto* start = static_cast<uint8_t*>(std::align(kBlockAlignment, bytes, memory, room));
  const std::lock_guard lock(mutex_);
  entries_[start] = {std::move(buffer), bytes};
  total_bytes_ += bytes;
  return start;
}

std::optional<BufferPlace> BlockPool::find(const uint8_t* address) const {
  const std::lock_guard lock(mutex_);
  const auto entry = entries_.lower_bound(address);
  if (entry == entries_.end() || !std::less<>()(address, entry->first + entry->second.bytes)) return std::nullopt;
  pl_buf buffer = entry->second.buffer->get();
  return BufferPlace{buffer, static_cast<size_t>(address - buffer->data)};
}

void BlockPool::end_frame() {
  const std::lock_guard lock(mutex_);
  ++frames_;
  std::erase_if(entries_, [&](const auto& block) {
    const bool unwanted = block.second.idle_since.value_or(frames_) + kIdleFrames < frames_;
    if (unwanted) total_bytes_ -= block.second.bytes;
    return unwanted;
  });
}

}  // namespace smashpost::vulkan
