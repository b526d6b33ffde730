#pragma once

#include <string>
#include <vector>

#include "media/read/video_reader.h"

namespace smashpost::media {

struct Chapter {
  SourceTime start;
  SourceTime end;
  std::string title;
};

/// Adds the chapters that the reader's edit list plays any of, at their times in the output.
void add_chapters(const std::vector<Chapter>& chapters, const VideoReader& reader, AVFormatContext& output);

/// Does the same with the input's own.
void copy_chapters(const VideoReader& reader, AVFormatContext& output);

/// In MP4 each chapter lasts until the next and the first starts at 0, so this gives each gap a chapter with no name.
/// With `only_first`, a later gap goes to the chapter before it.
void fill_gaps_between_chapters(AVFormatContext& output, bool only_first);

}  // namespace smashpost::media
