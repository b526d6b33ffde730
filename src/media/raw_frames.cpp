#include "media/raw_frames.h"

#include <sys/mman.h>

#include <cstdlib>

namespace smashpost::media {
namespace {

AVBufferRef* huge_buffer(size_t bytes) {
  constexpr size_t kHugePage = size_t{2} << 20;
  const size_t whole = (bytes + kHugePage - 1) / kHugePage * kHugePage;
  auto* memory = static_cast<uint8_t*>(std::aligned_alloc(kHugePage, whole));
  if (memory == nullptr) return nullptr;
  madvise(memory, whole, MADV_HUGEPAGE);
  AVBufferRef* buffer = av_buffer_create(
      memory, bytes, [](void*, uint8_t* data) { std::free(data); }, nullptr, 0);
  if (buffer == nullptr) std::free(memory);
  return buffer;
}

}  // namespace

int RawFrames::read(AVFormatContext& input, AVPacket& packet) {
  if (std::string_view(input.iformat->name) != "rawvideo") return av_read_frame(&input, &packet);
  // Until it has given up the frames that it read while probing, FFmpeg is ahead of us in the file.
  if (avio_tell(input.pb) != next_) {
    const int result = av_read_frame(&input, &packet);
    if (result >= 0) next_ = packet.pos + packet.size;
    return result;
  }
  const auto bytes = static_cast<int>(input.packet_size);
  if (!pool_) pool_.reset(allocated(av_buffer_pool_init(bytes + AV_INPUT_BUFFER_PADDING_SIZE, huge_buffer)));
  BufferPtr buffer(allocated(av_buffer_pool_get(pool_.get())));
  const int count = avio_read(input.pb, buffer->data, bytes);
  if (count <= 0) return count < 0 ? count : AVERROR_EOF;
  packet.buf = buffer.release();
  packet.data = packet.buf->data;
  packet.size = count;
  packet.pts = packet.dts = next_ / bytes;
  packet.duration = 1;
  packet.flags = AV_PKT_FLAG_KEY | (count < bytes ? AV_PKT_FLAG_CORRUPT : 0);
  next_ += count;
  return 0;
}

}  // namespace smashpost::media
