#pragma once

#include <optional>
#include <string>

#include "base/image.h"
#include "media/av.h"

namespace smashpost::media {

/// What a Matroska track says of the part of its frames that is shown.
///
/// The header is parsed here because FFmpeg gives no other way to these fields. Before 7.1 its demuxer skips the four
/// PixelCrop elements without storing them, and every release lets an AV1 stream's padded size replace the container's.
struct MatroskaPicture {
  Size stored;
  int left = 0;
  int top = 0;
  int right = 0;
  int bottom = 0;
  Size display;  ///< The shape that it is shown in. It is 0x0 for square pixels.

  /// For the file's video track number `video_index`, counted from 0. It is empty where the header cannot be read.
  static std::optional<MatroskaPicture> read(const std::string& path, int video_index);
  /// Crops a frame of that track, and sets the shape of its pixels to match.
  void apply(AVFrame& frame, bool may_be_padded) const;
};

}  // namespace smashpost::media
