#pragma once

#include <string>

#include "media/av.h"
#include "media/options.h"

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

  [[nodiscard]] bool is(std::string_view format_name) const { return format_name == format_->name; }
  [[nodiscard]] bool is_images() const { return is("image2"); }
  [[nodiscard]] bool is_single_image() const;
  [[nodiscard]] bool is_mp4_family() const { return is("mp4") || is("mov") || is("ipod"); }
  /// Whether the container can hold a stream of this codec.
  [[nodiscard]] bool holds(AVCodecID codec) const;

  /// The format and tags of the frames to encode, for input like `input` processed to `size`. It has no pixels.
  /// `source` is the input's pixel format as it was stored.
  [[nodiscard]] FramePtr frame_model(const AVFrame& input, AVPixelFormat source, Size size) const;

 private:
  [[nodiscard]] const AVCodec* choose_encoder() const;
  [[nodiscard]] AVPixelFormat choose_pixel_format(const AVFrame& input, AVPixelFormat source) const;

  std::string path_;
  OutputOptions options_;
  const AVOutputFormat* format_;
  const AVCodec* encoder_ = nullptr;
};

/// The format the engine writes for frames that will be encoded as `format`: that one, or the nearest it has.
AVPixelFormat engine_format_for(AVPixelFormat format);

}  // namespace smashpost::media
