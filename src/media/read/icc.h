#pragma once

#include <map>
#include <optional>

#include "media/filter_graph.h"

namespace smashpost::media {

/// Takes pictures that have an ICC profile through it to sRGB, with Little CMS.
class IccConverter {
 public:
  IccConverter(std::string name, Log log) : name_(std::move(name)), log_(std::move(log)) {}

  /// Gives a frame whose tags name wide primaries, such as P3's, the ICC profile that says the same.
  void describe_primaries(AVFrame& frame);
  /// A frame with no profile, or one that is sRGB already, comes back as it is.
  FramePtr convert(FramePtr frame);

 private:
  struct Delete {
    void operator()(void* transform) const;
  };
  void open(const AVFrame& frame);

  std::string name_;
  Log log_;
  std::string profile_;
  std::map<int, std::string> made_;  ///< By their primaries.
  int format_ = AV_PIX_FMT_NONE;     ///< Of the frames that the transform was made for.
  AVPixelFormat from_ = AV_PIX_FMT_NONE;
  AVPixelFormat to_ = AV_PIX_FMT_NONE;
  std::unique_ptr<void, Delete> transform_;
  std::optional<FilterGraph> unpacker_;
};

}  // namespace smashpost::media
