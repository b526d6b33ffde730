#pragma once

#include <vector>

#include "media/av.h"

namespace smashpost::media {

/// Gets to a place in a video without seeking and without decoding all that comes before it. It holds the packets since
/// the latest key frame, and lets them go once the place is reached.
class PacketSkipper {
 public:
  /// `target` is in microseconds.
  explicit PacketSkipper(int64_t target) : target_(target) {}

  /// Takes the next packet, whose time is in microseconds. It returns true once the held ones are to be decoded.
  bool add(PacketPtr packet, int64_t time) {
    constexpr int64_t kMostBytes = int64_t{256} << 20;
    if ((packet->flags & AV_PKT_FLAG_KEY) != 0 && time <= target_) {
      for (const PacketPtr& old : held) passed.push_back(old->pts);
      skipped_any = true;
      held.clear();
      bytes_ = 0;
    }
    bytes_ += packet->size;
    held.push_back(std::move(packet));
    return time > target_ || bytes_ > kMostBytes;
  }

  std::vector<PacketPtr> held;
  std::vector<int64_t> passed;  ///< The timestamps of the packets that were dropped. The caller empties it.
  bool skipped_any = false;

 private:
  int64_t target_;
  int64_t bytes_ = 0;
};

}  // namespace smashpost::media
