#include "media/read/raw_frames.h"

#include <algorithm>
#include <string>

#include "platform/memory.h"

namespace smashpost::media {
namespace {

/// The memory starts with its own size.
void release_buffer(void* size, uint8_t* /*data*/) { platform::release_pages(size, *static_cast<size_t*>(size)); }

AVBufferRef* huge_buffer(size_t bytes) {
  constexpr size_t kHeader = 64;
  try {
    void* memory = platform::reserve_pages(bytes + kHeader);
    *static_cast<size_t*>(memory) = bytes + kHeader;
    AVBufferRef* buffer = av_buffer_create(static_cast<uint8_t*>(memory) + kHeader, bytes, release_buffer, memory, 0);
    if (buffer == nullptr) release_buffer(memory, nullptr);
    return buffer;
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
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
  BufferPtr buffer = mapped_buffer(mapped_.get(), frame_bytes_ + AV_INPUT_BUFFER_PADDING_SIZE);
  if (!buffer) buffer.reset(allocated(av_buffer_pool_get(pool_.get())));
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
