#include "media/versions.h"

#include <cstring>

namespace smashpost::media {
namespace {

#if LIBAVCODEC_VERSION_INT >= AV_VERSION_INT(61, 13, 100)
template <typename T>
std::vector<T> supported(const AVCodec& encoder, AVCodecConfig kind) {
  const void* list = nullptr;
  int count = 0;
  avcodec_get_supported_config(nullptr, &encoder, kind, 0, &list, &count);
  return {static_cast<const T*>(list), static_cast<const T*>(list) + count};
}
#define SUPPORTED(type, kind, field, end) supported<type>(encoder, kind)
#else
template <typename T>
std::vector<T> supported(const T* list, T end) {
  std::vector<T> values;
  for (; list != nullptr && *list != end; ++list) values.push_back(*list);
  return values;
}
#define SUPPORTED(type, kind, field, end) supported<type>(encoder.field, end)
#endif

}  // namespace

std::vector<AVPixelFormat> pixel_formats_of(const AVCodec& encoder) {
  return SUPPORTED(AVPixelFormat, AV_CODEC_CONFIG_PIX_FORMAT, pix_fmts, AV_PIX_FMT_NONE);
}

std::vector<AVSampleFormat> sample_formats_of(const AVCodec& encoder) {
  return SUPPORTED(AVSampleFormat, AV_CODEC_CONFIG_SAMPLE_FORMAT, sample_fmts, AV_SAMPLE_FMT_NONE);
}

std::vector<int> sample_rates_of(const AVCodec& encoder) {
  return SUPPORTED(int, AV_CODEC_CONFIG_SAMPLE_RATE, supported_samplerates, 0);
}

#ifdef AV_FRAME_FLAG_INTERLACED
AVFieldOrder field_order_of(const AVFrame& frame) {
  if ((frame.flags & AV_FRAME_FLAG_INTERLACED) == 0) return AV_FIELD_PROGRESSIVE;
  return (frame.flags & AV_FRAME_FLAG_TOP_FIELD_FIRST) != 0 ? AV_FIELD_TT : AV_FIELD_BB;
}

void copy_field_order(const AVFrame& from, AVFrame& to) {
  to.flags = from.flags & (AV_FRAME_FLAG_INTERLACED | AV_FRAME_FLAG_TOP_FIELD_FIRST);
}
#else
AVFieldOrder field_order_of(const AVFrame& frame) {
  if (frame.interlaced_frame == 0) return AV_FIELD_PROGRESSIVE;
  return frame.top_field_first != 0 ? AV_FIELD_TT : AV_FIELD_BB;
}

void copy_field_order(const AVFrame& from, AVFrame& to) {
  to.interlaced_frame = from.interlaced_frame;
  to.top_field_first = from.top_field_first;
}
#endif

void allow_callbacks_on_any_thread([[maybe_unused]] AVCodecContext& decoder) {
#if LIBAVCODEC_VERSION_MAJOR < 60
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
  decoder.thread_safe_callbacks = 1;
#pragma GCC diagnostic pop
#endif
}

int64_t& duration_in(AVFrame& frame) {
#if LIBAVUTIL_VERSION_MAJOR >= 58
  return frame.duration;
#else
  return frame.pkt_duration;
#endif
}

const int32_t* display_matrix(const AVStream& stream, const AVFrame& frame) {
  if (const AVFrameSideData* own = av_frame_get_side_data(&frame, AV_FRAME_DATA_DISPLAYMATRIX))
    return reinterpret_cast<const int32_t*>(own->data);
#if LIBAVCODEC_VERSION_INT >= AV_VERSION_INT(60, 30, 100)
  const AVPacketSideData* data = av_packet_side_data_get(
      stream.codecpar->coded_side_data, stream.codecpar->nb_coded_side_data, AV_PKT_DATA_DISPLAYMATRIX);
  return data != nullptr ? reinterpret_cast<const int32_t*>(data->data) : nullptr;
#else
  return reinterpret_cast<const int32_t*>(av_stream_get_side_data(&stream, AV_PKT_DATA_DISPLAYMATRIX, nullptr));
#endif
}

void set_display_matrix(AVStream& stream, const int32_t* matrix) {
  constexpr size_t kBytes = 9 * sizeof(int32_t);
#if LIBAVCODEC_VERSION_INT >= AV_VERSION_INT(60, 30, 100)
  void* stored =
      allocated(av_packet_side_data_new(&stream.codecpar->coded_side_data, &stream.codecpar->nb_coded_side_data,
                                        AV_PKT_DATA_DISPLAYMATRIX, kBytes, 0))
          ->data;
#else
  void* stored = allocated(av_stream_new_side_data(&stream, AV_PKT_DATA_DISPLAYMATRIX, kBytes));
#endif
  std::memcpy(stored, matrix, kBytes);
}

}  // namespace smashpost::media
