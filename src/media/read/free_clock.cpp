#include "media/read/free_clock.h"

#include "media/adts.h"

namespace smashpost::media {

void FreeClock::follow(Continuity& clock, int64_t time) {
  const auto within = [&](int64_t offset, int64_t back) {
    return time + offset > clock.expected - back && time + offset < latest_ + 10 * kSecond;
  };
  const bool paused = clock.expected < latest_ - 5 * kSecond;
  // The first stream to jump sets the offset and the others take it over, which keeps them aligned.
  if (within(clock.offset, kSecond / 10) && !(paused && within(newest_offset_, kSecond))) return;
  if (clock.offset == newest_offset_ ? !within(clock.offset, kSecond / 10) : !within(newest_offset_, kSecond))
    newest_offset_ = (paused ? latest_ : clock.expected) - time;
  clock.offset = newest_offset_;
}

void FreeClock::restamp(AVPacket& packet, const AVStream& stream) {
  Continuity& clock = clocks_[packet.stream_index];
  // Only the first AAC frame of a group has a timestamp. FFmpeg spaces the rest by the rate that it first saw.
  if (const int rate = stream.codecpar->codec_id == AV_CODEC_ID_AAC ? adts::rate_of(packet) : 0) {
    packet.duration = av_rescale_q(adts::samples_in(packet), {1, rate}, stream.time_base);
    if (packet.pos < 0 && clock.next_stamp != AV_NOPTS_VALUE) packet.pts = packet.dts = clock.next_stamp;
  }
  if (packet.dts == AV_NOPTS_VALUE) return;
  clock.next_stamp = packet.dts + packet.duration;
  const AVMediaType type = stream.codecpar->codec_type;
  const bool steady = type == AVMEDIA_TYPE_VIDEO || type == AVMEDIA_TYPE_AUDIO;
  if (steady && clock.expected != AV_NOPTS_VALUE) {
    follow(clock, av_rescale_q(packet.dts, stream.time_base, kMicroseconds));
  } else {
    clock.offset = newest_offset_;
  }
  clock.expected = av_rescale_q(clock.next_stamp, stream.time_base, kMicroseconds) + clock.offset;
  if (steady) latest_ = std::max(latest_, clock.expected);
  const int64_t shift = av_rescale_q(clock.offset, kMicroseconds, stream.time_base);
  packet.dts += shift;
  if (packet.pts != AV_NOPTS_VALUE) packet.pts += shift;
}

}  // namespace smashpost::media
