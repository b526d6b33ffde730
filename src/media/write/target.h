#pragma once

#include <string>

#include "media/av.h"
#include "media/options.h"
#include "media/write/passed_options.h"

namespace smashpost::media {

/// What kind of output a name and the options ask for. Nothing is opened yet.
class Target {
 public:
  /// An unknown extension, or a format that is not one file or a run of images, is a UsageError.
  Target(std::string path, OutputOptions options);

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] const OutputOptions& options() const { return options_; }
  [[nodiscard]] const AVOutputFormat& format() const { return *format_; }
  /// Null when frames are discarded without being encoded.
  [[nodiscard]] const AVCodec* encoder() const { return encoder_; }
  /// What `-c:a` or an audio option asks for. Null leaves the choice to each track.
  [[nodiscard]] const AVCodec* audio_encoder() const { return audio_encoder_; }
  [[nodiscard]] const PassedOptions& passed() const { return passed_; }

  [[nodiscard]] bool is(std::string_view format_name) const { return format_name == format_->name; }
  [[nodiscard]] bool is_images() const { return is("image2"); }
  [[nodiscard]] bool is_single_image() const;
  [[nodiscard]] bool is_mp4_family() const { return is("mp4") || is("mov") || is("ipod"); }
  [[nodiscard]] bool is_ogg() const { return is("ogv") || is("ogg"); }
  /// Whether every stream starts at 0 and runs at its own steady rate, with no timestamps.
  [[nodiscard]] bool counts_frames() const { return is("avi") || is("mxf") || is_ogg() || is("yuv4mpegpipe"); }
  /// Whether players lay sound end to end, so that a gap must be filled with silence.
  [[nodiscard]] bool counts_samples() const { return counts_frames() || is_mp4_family(); }
  /// Whether its video can be put together from runs of packets that different encoders gave.
  [[nodiscard]] bool can_be_joined() const;
  /// Whether an interlaced frame such as this can be stored with its two fields apart, and marked as interlaced.
  [[nodiscard]] bool keeps_fields(const AVFrame& input) const;
  /// Whether the container can hold a stream of this codec.
  [[nodiscard]] bool holds(AVCodecID codec) const;

  /// The format and tags of the frames to encode, for input like `input` processed to `size`. It has no pixels.
  /// `source` is the input's pixel format as it was stored. `stretched` says that the whole input fills the whole
  /// frame.
  [[nodiscard]] FramePtr frame_model(const AVFrame& input, AVPixelFormat source, Size size, bool stretched) const;

 private:
  [[nodiscard]] const AVCodec* choose_encoder() const;
  void sort_passed_options();
  [[nodiscard]] AVPixelFormat choose_pixel_format(const AVFrame& input, AVPixelFormat source) const;
  void choose_coding(AVFrame& model) const;

  std::string path_;
  OutputOptions options_;
  const AVOutputFormat* format_;
  const AVCodec* encoder_ = nullptr;
  const AVCodec* audio_encoder_ = nullptr;
  PassedOptions passed_;
  CodecPtr asked_;  ///< The encoder's settings with the passed options alone.
};

/// The first of the named encoders that this FFmpeg has and the target holds, or null.
const AVCodec* first_held(const Target& target, std::initializer_list<const char*> names);
/// The same among the usual encoders for sound.
const AVCodec* usual_audio_encoder(const Target& target);

/// The format the engine writes for frames that will be encoded as `format`: that one, or the nearest it has.
AVPixelFormat engine_format_for(AVPixelFormat format);

}  // namespace smashpost::media
