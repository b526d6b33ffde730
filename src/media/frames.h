#pragma once

#include "frame/frame_view.h"
#include "media/versions.h"

// AVFrames as the engine sees them.

namespace smashpost::media {

/// Null when the engine cannot take the format as it is.
const Layout* layout_of(int pixel_format);
bool is_yuv(int pixel_format);
/// Whether the format's name alone makes it full range, as JPEG's do.
bool is_jpeg_format(int pixel_format);

/// Fills in the range and matrix of untagged YUV. A frame over the size limit is an Error.
void settle_colour_tags(AVFrame& frame);

/// The frame must have a layout and settled tags. A matrix that the engine lacks is an Error.
Format format_of(const AVFrame& frame);
FrameView view_of(const AVFrame& frame);

/// A frame with the size, format and tags of `frame`, and no pixels.
FramePtr describe_only(const AVFrame& frame);

inline bool has_oblong_pixels(const AVFrame& frame) {
  return frame.sample_aspect_ratio.num > 0 && frame.sample_aspect_ratio.num != frame.sample_aspect_ratio.den;
}

/// Turns the frame upside down, without a copy.
void flip(AVFrame& frame);
/// Whether this FFmpeg takes a PFM's first row as the top. The format has it at the bottom, as FFmpeg 6 does.
bool pfm_is_upside_down();

/// Hands out frames like `model`, and takes their memory back when they are freed.
class FramePool {
 public:
  explicit FramePool(const AVFrame& model);
  [[nodiscard]] FramePtr get() const;

 private:
  FramePtr model_;
  Handle<AVBufferPool, av_buffer_pool_uninit> pool_;
};

}  // namespace smashpost::media
