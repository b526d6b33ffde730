#pragma once

#include "media/av.h"

// What FFmpeg's EXR decoder does not offer. Each takes a packet, which holds one whole file.

namespace smashpost::media {

/// FFmpeg fills the missing rows of a file that is cut short with black, and says nothing.
bool exr_is_complete(const AVPacket& file);

/// The Z channel as a grey float frame. Null when the file has none, or it cannot be read.
FramePtr exr_depth(const AVPacket& file);

}  // namespace smashpost::media
