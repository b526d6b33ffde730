#pragma once

#include <memory>
#include <vector>

#include "media/read/demuxer.h"

namespace smashpost::media {

/// An input's streams, with the sound that starts too late for FFmpeg's first look at an MPEG-TS or FLV file.
/// That is found by reading ahead in a second opening.
class LateTracks {
 public:
  LateTracks(const std::string& path, const Demuxer& input, const InputOptions& options, const std::stop_token& stop);

  /// By index.
  [[nodiscard]] const std::vector<const AVStream*>& streams() const { return streams_; }

 private:
  std::unique_ptr<Demuxer> ahead_;
  std::vector<const AVStream*> streams_;
};

}  // namespace smashpost::media
