#pragma once

#include <string_view>
#include <vector>

#include "media/av.h"
#include "options/option.h"

// FFmpeg's own options for encoders and muxers, such as `-profile:v` and `-movflags`.

namespace smashpost::media {

/// Whether any encoder or muxer of this FFmpeg has the option. `name` may end in `:v` or `:a`.
bool is_ffmpeg_option(std::string_view name);

/// Options by what takes them, under the names that it knows.
struct PassedOptions {
  std::vector<Assignment> video;
  std::vector<Assignment> audio;
  std::vector<Assignment> muxer;
  std::vector<Assignment> metadata;
  std::string video_tag;  ///< Four characters, or empty.

  /// The last value of a video option, or empty.
  [[nodiscard]] std::string video_value(std::string_view name) const;
};

/// Sorts `NAME=VALUE` texts among the three, of which any may be null. One that nothing takes is a UsageError.
PassedOptions sort_options(const std::vector<std::string>& given, const AVCodec* video, const AVCodec* audio,
                           const AVOutputFormat* muxer);

/// Sets an option of a codec or format context. False when it has no such option; a bad value is a UsageError.
bool set_option(void* context, const Assignment& option);

}  // namespace smashpost::media
