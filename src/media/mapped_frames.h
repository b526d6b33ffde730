#pragma once

#include "frame/mapped_memory.h"
#include "media/av.h"

// FFmpeg's buffers in memory that a GPU reaches with no copy.

namespace smashpost::media {

/// Returns null where `memory` is null or has none to give.
BufferPtr mapped_buffer(const MappedMemory* memory, size_t bytes);

/// Exchanges the buffers of a frame that has no pixels yet for mapped ones, as far as there are any. The rows keep
/// their strides, which a decoder needs to be the same in every frame.
void exchange_for_mapped(AVFrame& frame, const MappedMemory* memory);

}  // namespace smashpost::media
