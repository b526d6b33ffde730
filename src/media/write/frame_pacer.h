#pragma once

#include <optional>

#include "media/write/target.h"

namespace smashpost::media {

struct VideoTiming {
  AVRational time_base;
  AVRational rate;
  bool constant = false;  ///< Whether the frames keep to `rate`.
  AVFieldOrder field_order = AV_FIELD_PROGRESSIVE;
  int64_t first_frame = 0;  ///< In `time_base`.
  int64_t lead = 0;         ///< How long the sound runs ahead of the first frame, in microseconds.
};

/// Puts frames on the clock of a codec or container that cannot keep their own timestamps.
class FramePacer {
 public:
  FramePacer(const Target& target, const VideoTiming& timing, const Log& log);

  /// Where a frame goes, on the encoder's clock.
  struct Slot {
    int64_t time;
    int64_t repeats;  ///< How many ticks before it must be filled with the previous frame, or else with this one.
  };
  /// Empty for a frame that there is no room for.
  std::optional<Slot> place(int64_t pts);

  [[nodiscard]] AVRational encoder_base() const { return encoder_base_; }
  [[nodiscard]] AVRational stream_base() const { return restamps_ ? frame_base_ : encoder_base_; }
  /// Puts an encoded packet on the stream's clock.
  void restamp(AVPacket& packet) const;
  /// Whether every frame keeps its own timestamp, whatever frames came before it.
  [[nodiscard]] bool keeps_times() const {
    return !restamps_ && !starts_at_zero_ && origin_ == 0 && av_cmp_q(encoder_base_, frame_base_) == 0;
  }
  [[nodiscard]] bool fills_gaps() const { return fills_gaps_; }
  /// Microseconds to take off the other tracks' times.
  [[nodiscard]] int64_t shift() const { return restamps_ ? 0 : av_rescale_q(origin_, frame_base_, kMicroseconds); }

 private:
  std::string name_;
  Log log_;
  AVRational frame_base_;
  AVRational encoder_base_;
  int64_t origin_ = 0;  ///< The frame time of the encoder's tick 0.
  int64_t least_step_ = 1;
  bool is_gif_;
  bool starts_at_zero_;
  bool fills_gaps_;
  bool restamps_ = false;
  int64_t last_ = AV_NOPTS_VALUE;
};

}  // namespace smashpost::media
