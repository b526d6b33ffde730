#include "media/mapped_frames.h"

namespace smashpost::media {

BufferPtr mapped_buffer(const MappedMemory* memory, size_t bytes) {
  MappedMemory::Block block = memory != nullptr ? memory->take(bytes) : nullptr;
  if (!block) return nullptr;
  auto share = std::make_unique<MappedMemory::Block>(std::move(block));
  const auto let_go = [](void* held, uint8_t* /*data*/) { delete static_cast<MappedMemory::Block*>(held); };
  AVBufferRef* buffer = allocated(av_buffer_create(share->get(), bytes, let_go, share.get(), 0));
  std::ignore = share.release();
  return BufferPtr(buffer);
}

void exchange_for_mapped(AVFrame& frame, const MappedMemory* memory) {
  for (AVBufferRef*& own : frame.buf) {
    BufferPtr mapped = own != nullptr ? mapped_buffer(memory, own->size) : nullptr;
    if (!mapped) return;
    for (uint8_t*& plane : frame.data) {
      if (!std::less<>()(plane, own->data) && std::less<>()(plane, own->data + own->size))
        plane = mapped->data + (plane - own->data);
    }
    av_buffer_unref(&own);
    own = mapped.release();
  }
}

}  // namespace smashpost::media
