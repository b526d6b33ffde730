#pragma once

#include "media/av.h"

namespace smashpost::media {

/// Retimes the tags in an ASS subtitle's packet, which count from the start of its line. The line has lost its first
/// `cut` milliseconds, and then plays `speed` times as fast. Packets of other codecs are left as they are.
void retime_tags(AVPacket& packet, AVCodecID codec, double cut, double speed);

}  // namespace smashpost::media
