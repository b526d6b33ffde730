#pragma once

#include "media/av.h"

// Reads EXR through OpenEXR, and leaves to FFmpeg only the files that are damaged. Each takes a packet, which holds one
// whole file.

namespace smashpost::media {

/// OpenEXR has one set of threads for the whole process, so only the first call counts. 0 means one for each core.
void start_exr_threads(int threads);

/// The picture as linear BT.709 floats, at the size of the display window. It comes from the plain R, G and B channels,
/// or else from luminance and chroma, or else from a render's combined layer. It is null for a file that cannot be read
/// whole.
FramePtr exr_colour(const AVPacket& packet);

/// FFmpeg fills the missing rows of a file that is cut short with black, and says nothing.
bool exr_is_complete(const AVPacket& packet);

/// The Z channel as a grey float frame. Null when the file has none, or it cannot be read.
FramePtr exr_depth(const AVPacket& packet);

}  // namespace smashpost::media
