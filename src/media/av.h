#pragma once

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/pixdesc.h>
}

#include <atomic>
#include <memory>
#include <string>

#include "base/handle.h"
#include "base/log.h"
#include "time/time.h"

// Ownership, errors and logging for FFmpeg's libraries.

namespace smashpost::media {

using FramePtr = Handle<AVFrame, av_frame_free>;
using PacketPtr = Handle<AVPacket, av_packet_free>;
using CodecPtr = Handle<AVCodecContext, avcodec_free_context>;
using BufferPtr = Handle<AVBufferRef, av_buffer_unref>;

inline constexpr AVRational kMicroseconds{1, AV_TIME_BASE};
inline constexpr int64_t kSecond = AV_TIME_BASE;

inline Duration as_duration(int64_t timestamp, AVRational base = kMicroseconds) {
  return std::clamp(Duration(av_rescale_q(timestamp, base, {1, Duration::period::den})), -kForever, kForever);
}
inline int64_t as_microseconds(Duration length) {
  return av_rescale_q(length.count(), {1, Duration::period::den}, kMicroseconds);
}

/// Throws std::bad_alloc for null.
template <typename T>
T* allocated(T* pointer) {
  if (pointer == nullptr) throw std::bad_alloc();
  return pointer;
}

inline FramePtr new_frame() { return FramePtr(allocated(av_frame_alloc())); }
inline PacketPtr new_packet() { return PacketPtr(allocated(av_packet_alloc())); }

/// By the encoder's name (libx264) or its codec's (h264). Null when there is none.
inline const AVCodec* find_encoder(const std::string& name) {
  if (const AVCodec* encoder = avcodec_find_encoder_by_name(name.c_str())) return encoder;
  const AVCodecDescriptor* codec = avcodec_descriptor_get_by_name(name.c_str());
  return codec != nullptr ? avcodec_find_encoder(codec->id) : nullptr;
}

class Dictionary {
 public:
  Dictionary() = default;
  Dictionary(const Dictionary&) = delete;
  Dictionary& operator=(const Dictionary&) = delete;
  ~Dictionary() { av_dict_free(&entries_); }

  /// An empty value is left out.
  void set(const char* key, const std::string& value) {
    if (!value.empty()) av_dict_set(&entries_, key, value.c_str(), 0);
  }
  /// After a call that takes options, what remains is what it did not know.
  [[nodiscard]] bool has(const char* key) const { return av_dict_get(entries_, key, nullptr, 0) != nullptr; }
  AVDictionary** address() { return &entries_; }

 private:
  AVDictionary* entries_ = nullptr;
};

/// Sends FFmpeg's own messages to `log` as debug lines, and keeps its errors for the functions below.
void capture_ffmpeg_log(const Log& log);
/// The first error that FFmpeg logged on this thread since the last call, or empty.
std::string take_logged_error();
/// Whether a logged line is an encoder's refusal of an option.
bool is_refused_option(std::string_view line);
/// A decoder whose `opaque` points to one has it set when it logs damage, on any of its threads.
struct DamageFlag {
  std::atomic<bool> seen = false;
  /// FFmpeg misses the end marker of a JPEG with very little in it, so its owner says whether there is one.
  std::atomic<bool> jpeg_ends = false;
};

/// The words for an AVERROR, with the reason that FFmpeg logged.
std::string describe_error(int code);
/// The same for a failure to open a codec.
std::string describe_open_error(int code);
/// Returns `result`, or throws `context: cause` when it is an AVERROR.
int check(int result, const std::string& context);

}  // namespace smashpost::media
