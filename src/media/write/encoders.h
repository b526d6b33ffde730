#pragma once

#include <string_view>
#include <vector>

#include "media/av.h"
#include "media/options.h"

// What each video encoder needs to be told, and what its format can say about the picture.

namespace smashpost::media {

/// The range and matrix that a format's readers will use.
enum class Coding {
  kTagged,       ///< Whatever the stream says.
  kByContainer,  ///< What Matroska says; elsewhere limited, with the matrix that goes with the size.
  kLimited,      ///< Limited, and the stream names BT.601 or BT.709.
  kUntagged,     ///< Limited, with the matrix that goes with the size.
  kBt709,
  kBt601,
  kJpeg,
};

struct EncoderTraits {
  std::string_view name;     ///< `*` stands for any start or end.
  std::string_view quality;  ///< The option that sets a constant quality.
  std::string_view level;    ///< A value of it that is visually transparent.
  /// The option's steps to one of `-crf`. 0 where `-crf` does not stand for it.
  int crf_steps = 0;
  std::string_view mode{};    ///< Options that make the encoder obey the quality.
  std::string_view always{};  ///< Options that hold whatever the quality.
  Coding coding = Coding::kTagged;
  /// Its bit rate, for an encoder that has no constant quality or needs a ceiling for it.
  double bits_per_pixel = 0;
  bool hardware = false;
};

const EncoderTraits& traits_of(std::string_view encoder);

/// Whether the encoder passes over `-q:v`, and has `-crf` in its place.
inline bool ignores_quantiser(std::string_view encoder) { return traits_of(encoder).quality == "crf"; }

/// Whether the option, under the name that the encoder knows, chooses its quality or its bit rate.
bool sets_quality(std::string_view encoder, const Assignment& option);

/// The options that `encoder` gets, in order: smashpost's defaults, `-crf`, `-preset` and `-b:v`, then `passed`.
std::vector<Assignment> encoder_settings(std::string_view encoder, const OutputOptions& options,
                                         const std::vector<Assignment>& passed, double pixels_per_second);

/// The pixel format to encode when `-pix_fmt` is not given and the encoder or its profile decides it; else NONE.
AVPixelFormat required_format(std::string_view encoder, std::string_view profile, bool deep_input);

}  // namespace smashpost::media
