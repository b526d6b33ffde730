#pragma once

#include <string>

#include <algorithm>
#include <memory>
#include "base/image.h"
#include "options/option.h"

namespace smashpost::media {

class InputCache;

/// Empty text and negative numbers mean "not given".
struct InputOptions {
  std::string format;
  Size video_size;
  std::string pixel_format;
  std::string framerate;
  double start = -1;        ///< Seconds into the input.
  double duration = -1;     ///< Seconds.
  double input_start = -1;  ///< These three are `-ss`, `-t` and `-to` when typed ahead of the input.
  double input_duration = -1;
  double input_stop = -1;
  int max_frames = 0;
  int match = 0;  ///< From 1. The job turns it, `start` and `duration` into an edit list.
  std::string filters;
  bool warm_up = false;
  double stop = -1;  ///< `-to`. make_recipe() turns it into `duration`.
  int start_number = 0;
  std::vector<std::string> maps;
  std::string hwaccel = "none";
  std::shared_ptr<InputCache> cache;  ///< All the readers that get these options share it. It may be null.

  [[nodiscard]] double shorter_duration() const {
    return duration < 0 || input_duration < 0 ? std::max(duration, input_duration) : std::min(duration, input_duration);
  }
};

struct OutputOptions {
  std::string format;
  std::string video_codec;
  std::string crf;
  std::string preset;
  std::string bit_rate;
  std::string pixel_format;
  std::string audio_codec;
  bool no_audio = false;
  std::vector<std::string> passed;  ///< FFmpeg's own options, each as NAME=VALUE.
  std::string audio_filters;
  int start_number = 1;
  int update = 0;
  std::string max_bytes;
  std::string vaapi_device;
  std::string tags;

  /// Whether the output is for sharing, and so gets none of what the input says of itself.
  [[nodiscard]] bool is_anonymous() const { return tags.empty() ? !max_bytes.empty() : tags == "drop"; }
};

/// A number as FFmpeg reads one, such as `10M` or `8Mi`.
double parse_amount(const std::string& option, const std::string& text);

/// Adds the rows for both to `table`. Each checks its value against what this FFmpeg has.
void add_media_options(OptionTable& table, InputOptions& input, OutputOptions& output);

}  // namespace smashpost::media
