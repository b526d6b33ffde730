#pragma once

#include <string>
#include <vector>

#include "media/filter_graph.h"

namespace smashpost::media {

/// A file's main sound track as stereo samples, for playing it.
class SoundReader {
 public:
  static constexpr int kRate = 48000;

  /// `start` is a timestamp of the file, in seconds. A file with no sound is an Error.
  SoundReader(const std::string& path, double start);

  /// The next samples, left and right in turn. It is empty at the end.
  std::vector<float> next();

 private:
  Handle<AVFilterGraph, avfilter_graph_free> graph_;
  AVFilterContext* sink_ = nullptr;
};

}  // namespace smashpost::media
