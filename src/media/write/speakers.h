#pragma once

#include "media/av.h"

namespace smashpost::media {

/// The layout to encode sound of layout `wanted` in. It is that one if the codec has it. Otherwise it is the smallest
/// that has all of its speakers, with the others silent, or failing that the one that has most of them.
uint64_t speakers_for(AVCodecID codec, uint64_t wanted);

/// A track's layout as a mask. One that names no speakers gets the usual ones for its count of channels.
uint64_t speakers_of(const AVChannelLayout& layout);

}  // namespace smashpost::media
