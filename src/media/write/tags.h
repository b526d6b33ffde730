#pragma once

#include "media/read/video_reader.h"
#include "media/write/target.h"

namespace smashpost::media {

/// Copies all but the tags that describe the old encoding.
void copy_tags(const AVDictionary* from, AVDictionary** to);

/// Copies a stream's name, language and flags in that way. An output for sharing gets no name.
void copy_stream_tags(const AVStream& input, AVStream& output, const Target& target);

/// Moves a `timecode` tag on to the first frame that is kept, and counts its frames at the output's `rate`.
void move_timecode(const VideoReader& reader, AVRational rate, AVDictionary** tags);

}  // namespace smashpost::media
