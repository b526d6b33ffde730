#include "media/write/frame_pacer.h"

namespace smashpost::media {

FramePacer::FramePacer(const Target& target, const VideoTiming& timing, const Log& log)
    : name_(target.path()),
      log_(log.without_repeats()),
      frame_base_(timing.time_base),
      encoder_base_(timing.time_base),
      is_gif_(target.is("gif")),
      starts_at_zero_(target.counts_frames()),
      fills_gaps_(target.counts_frames() && !target.is("avi")) {  // AVI has an empty frame of its own.
  const AVCodecID codec = target.encoder()->id;
  const bool ticks = codec == AV_CODEC_ID_MPEG1VIDEO || codec == AV_CODEC_ID_MPEG2VIDEO || codec == AV_CODEC_ID_MPEG4 ||
                     codec == AV_CODEC_ID_THEORA || codec == AV_CODEC_ID_DVVIDEO;
  const bool animation = is_gif_ || target.is("webp") || target.is("apng");
  if (ticks || starts_at_zero_ || animation) origin_ = timing.first_frame;
  if (ticks || starts_at_zero_) encoder_base_ = av_inv_q(timing.rate);
  restamps_ = ticks && !starts_at_zero_;
  if (is_gif_) {  // Browsers take a delay under 20 ms for 100 ms.
    const bool fast = av_q2d(timing.rate) > 50;
    encoder_base_ = {1, fast ? 50 : 100};
    least_step_ = fast ? 1 : 2;
  }
  constexpr int64_t kLongestPriming = AV_TIME_BASE / 20;
  if (starts_at_zero_ && !target.is("yuv4mpegpipe") && timing.lead > kLongestPriming) {
    const int64_t frames = av_rescale_q_rnd(timing.lead, kMicroseconds, encoder_base_, AV_ROUND_UP);
    origin_ -= av_rescale_q(frames, encoder_base_, frame_base_);
  }
}

std::optional<FramePacer::Slot> FramePacer::place(int64_t pts) {
  int64_t time = av_rescale_q(pts - origin_, frame_base_, encoder_base_);
  if (last_ == AV_NOPTS_VALUE) {
    last_ = time;
    return Slot{time, starts_at_zero_ ? time : 0};
  }
  if (is_gif_ && time < last_ + least_step_) {
    log_.info("{}: a GIF plays at most 50 frames a second, so some are left out", name_);
    return std::nullopt;
  }
  // A frame may be a tick late. More than that would part the picture from the sound.
  if (time < last_ && av_cmp_q(encoder_base_, frame_base_) != 0) {
    log_.warn(
        "{}: this format has a constant frame rate, so frames that come faster than it are left out; -r chooses the "
        "rate",
        name_);
    return std::nullopt;
  }
  time = std::max(time, last_ + 1);
  const int64_t missing = time - std::exchange(last_, time) - 1;
  return Slot{time, fills_gaps_ ? missing : 0};
}

void FramePacer::restamp(AVPacket& packet) const {
  if (!restamps_) return;
  av_packet_rescale_ts(&packet, encoder_base_, frame_base_);
  if (packet.pts != AV_NOPTS_VALUE) packet.pts += origin_;
  if (packet.dts != AV_NOPTS_VALUE) packet.dts += origin_;
}

}  // namespace smashpost::media
