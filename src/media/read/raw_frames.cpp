#include "media/read/raw_frames.h"

#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>
#include <string>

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

/// Reads the line that comes before each frame of a y4m file.
int skip_frame_header(AVIOContext& io) {
  constexpr int kLongest = 80;
  std::string line;
  while (!line.ends_with('\n') && line.size() < kLongest) line += static_cast<char>(avio_r8(&io));
  if (io.error != 0 || io.eof_reached != 0) return io.error != 0 ? io.error : AVERROR_EOF;
  return line.starts_with("FRAME") && line.ends_with('\n') ? 0 : AVERROR_INVALIDDATA;
}

}  // namespace

int RawFrames::read(AVFormatContext& input, AVPacket& packet) {
  const std::string_view format = input.iformat->name;
  const bool y4m = format == "yuv4mpegpipe";
  if (!y4m && format != "rawvideo") return av_read_frame(&input, &packet);
  // Until it has given up the frames that it read while probing, FFmpeg is ahead of us in the file.
  if (avio_tell(input.pb) != next_) {
    const int result = av_read_frame(&input, &packet);
    if (result < 0) return result;
    next_ = packet.pos + packet.size;
    next_time_ = packet.pts + 1;
    frame_bytes_ = std::max(frame_bytes_, packet.size);
    return result;
  }
  if (const int result = y4m ? skip_frame_header(*input.pb) : 0; result < 0) return result;
  if (!pool_) pool_.reset(allocated(av_buffer_pool_init(frame_bytes_ + AV_INPUT_BUFFER_PADDING_SIZE, huge_buffer)));
  BufferPtr buffer(allocated(av_buffer_pool_get(pool_.get())));
  const int count = avio_read(input.pb, buffer->data, frame_bytes_);
  if (count <= 0) return count < 0 ? count : AVERROR_EOF;
  packet.buf = buffer.release();
  packet.data = packet.buf->data;
  packet.size = count;
  packet.pts = packet.dts = next_time_++;
  packet.duration = 1;
  packet.flags = AV_PKT_FLAG_KEY | (count < frame_bytes_ ? AV_PKT_FLAG_CORRUPT : 0);
  next_ = avio_tell(input.pb);
  return 0;
}

}  // namespace smashpost::media
