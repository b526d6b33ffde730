#pragma once

#include <vector>

#include "media/av.h"

// Everything that differs between FFmpeg 5.1 and 9. No other file of the command tests FFmpeg's version.

namespace smashpost::media {

// Each is empty when the encoder takes anything.
std::vector<AVPixelFormat> pixel_formats_of(const AVCodec& encoder);
std::vector<AVSampleFormat> sample_formats_of(const AVCodec& encoder);
std::vector<int> sample_rates_of(const AVCodec& encoder);

AVFieldOrder field_order_of(const AVFrame& frame);
void copy_field_order(const AVFrame& from, AVFrame& to);

/// Lets a decoder call its callbacks from all its threads. Otherwise FFmpeg 5 decodes one frame at a time.
void allow_callbacks_on_any_thread(AVCodecContext& decoder);

/// Returns the field that says how long a frame lasts, in its time base.
int64_t& duration_in(AVFrame& frame);

/// The 3x3 matrix that says how the video is turned for display; null when it has none.
const int32_t* display_matrix(const AVStream& stream, const AVFrame& frame);
void set_display_matrix(AVStream& stream, const int32_t* matrix);

/// Whether filters agree on a matrix and range ahead of the frames, so that a graph's source must be told them.
inline constexpr bool kFiltersNegotiateColour = LIBAVUTIL_VERSION_MAJOR >= 59;
/// Whether the Matroska muxer declares Opus's delay, which every reader then takes off, and does not add it.
inline constexpr bool kMatroskaOmitsOpusDelay = LIBAVFORMAT_VERSION_MAJOR < 60;

}  // namespace smashpost::media
