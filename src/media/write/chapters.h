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

}  // namespace smashpost::media
