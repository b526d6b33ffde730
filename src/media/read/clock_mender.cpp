#include "media/read/clock_mender.h"

#include <algorithm>

#include "base/text.h"

namespace smashpost::media {
namespace {

/// The most frames that a codec may store out of order.
constexpr int kMostReordered = 17;

bool is_steady(const AVStream& stream) {
  const AVMediaType type = stream.codecpar->codec_type;
  return (type == AVMEDIA_TYPE_VIDEO || type == AVMEDIA_TYPE_AUDIO) &&
         (stream.disposition & AV_DISPOSITION_ATTACHED_PIC) == 0;
}

bool is_video(const AVStream& stream) { return stream.codecpar->codec_type == AVMEDIA_TYPE_VIDEO; }

std::string as_span(int64_t time) { return clock_time(static_cast<double>(std::abs(time)) / kSecond); }

}  // namespace

int64_t ClockMender::time_of(const AVPacket& packet) const {
  const int64_t stamp = packet.pts != AV_NOPTS_VALUE ? packet.pts : packet.dts;
  constexpr int64_t kFurthest = INT64_MAX / 8;  // So that no sum of a few times overflows.
  return stamp == AV_NOPTS_VALUE
             ? stamp
             : std::clamp(av_rescale_q(stamp, stream_of(packet).time_base, kMicroseconds), -kFurthest, kFurthest);
}

ClockMender::Pace ClockMender::pace_of(const AVPacket& packet) const {
  const AVStream& stream = stream_of(packet);
  int64_t step = av_rescale_q(packet.duration, stream.time_base, kMicroseconds);
  if (!is_video(stream)) return {step, step + kSecond / 20, step + kSecond / 20};
  const AVRational rate = stream.avg_frame_rate.num > 0 ? stream.avg_frame_rate : stream.r_frame_rate;
  if (step <= 0) step = rate.num > 0 ? av_rescale_q(1, av_inv_q(rate), kMicroseconds) : kSecond / 25;
  const int reordered = stream.codecpar->video_delay > 0 ? kMostReordered : 2;
  return {step, reordered * step, reordered * step};
}

void ClockMender::move(AVPacket& packet, int64_t by) const {
  const int64_t shift = av_rescale_q(by, kMicroseconds, stream_of(packet).time_base);
  for (int64_t* stamp : {&packet.pts, &packet.dts}) *stamp += *stamp != AV_NOPTS_VALUE ? shift : 0;
}

AVPacket* ClockMender::ahead(size_t index) {
  constexpr size_t kMostPackets = 1500;
  constexpr int64_t kMostBytes = int64_t{48} << 20;
  while (queue_.size() <= index && (queue_.empty() || (queue_.size() < kMostPackets && queued_bytes_ < kMostBytes))) {
    PacketPtr packet = (*source_)();
    if (!packet) break;
    queued_bytes_ += packet->size;
    queue_.push_back(std::move(packet));
  }
  return index < queue_.size() ? queue_[index].get() : nullptr;
}

void ClockMender::forget() {
  *this = {};
  started_ = sought_ = true;
}

PacketPtr ClockMender::next(const AVFormatContext& input, const Source& source) {
  input_ = &input;
  source_ = &source;
  if (ahead(0) == nullptr) return nullptr;
  if (!std::exchange(started_, true)) place_negative_start();
  AVPacket& packet = *queue_.front();
  const auto [entry, is_new] = clocks_.try_emplace(packet.stream_index);
  Clock& clock = entry->second;
  const bool steady = is_steady(stream_of(packet));
  if (is_new || !steady) clock.offset = newest_offset_;
  // A time that damage has made negative is read as none at all.
  const bool timed = std::exchange(clock.timed, packet.pts != AV_NOPTS_VALUE);
  if (steady && is_video(stream_of(packet)) && !clock.timed && untimed_at_start_-- <= 0 && timed &&
      std::string_view(input.iformat->name).starts_with("matroska")) {
    packet.pts =
        av_rescale_q(missing_time(clock, pace_of(packet)) - clock.offset, kMicroseconds, stream_of(packet).time_base);
    repair_ = fmt::format("a frame of track {} has no timestamp", packet.stream_index);
  }
  if (steady && time_of(packet) != AV_NOPTS_VALUE) {
    const Pace pace = pace_of(packet);
    const bool first = clock.top == AV_NOPTS_VALUE;
    if (first)
      clock.top = sought_ || input.start_time == AV_NOPTS_VALUE ? time_of(packet) + clock.offset : input.start_time;
    const int64_t apart = time_of(packet) + clock.offset - clock.top;
    if ((apart > pace.late || -apart > pace.early) && !mend_excursion(clock, pace) && !first) follow_jump(clock);
    const int64_t time = time_of(packet) + clock.offset;
    clock.top = std::max(clock.top, time + pace.step);
    latest_ = std::max(latest_, clock.top);
    clock.recent.push_back(time);
    if (clock.recent.size() > kMostReordered) clock.recent.pop_front();
  }
  move(packet, clock.offset);
  PacketPtr given = std::move(queue_.front());
  queue_.pop_front();
  queued_bytes_ -= given->size;
  return given;
}

/// FFmpeg reads no time for the packets of a Matroska file that lie before 0. It leaves the video's without one, and
/// counts the sound's from 0. They are all kept, and what follows them is moved later.
void ClockMender::place_negative_start() {
  size_t index = 0;
  while (index < 64 && ahead(index) != nullptr && !is_video(stream_of(*ahead(index)))) ++index;
  const AVPacket* first = ahead(index);
  if (first == nullptr || !is_video(stream_of(*first)) || time_of(*first) != AV_NOPTS_VALUE) return;
  int untimed = 0;
  int64_t earliest = INT64_MAX;
  for (int timed = 0; timed < 2 * kMostReordered && ahead(index) != nullptr; ++index) {
    AVPacket& packet = *ahead(index);
    if (packet.stream_index != first->stream_index) continue;
    if (packet.pts != AV_NOPTS_VALUE) earliest = std::min(earliest, time_of(packet));
    ++(packet.pts == AV_NOPTS_VALUE ? untimed : timed);
  }
  if (earliest == INT64_MAX) return;
  const AVRational rate = stream_of(*first).avg_frame_rate;
  const int64_t length =
      rate.num > 0 ? av_rescale_q(untimed, av_inv_q(rate), kMicroseconds) : untimed * pace_of(*first).step;
  newest_offset_ = length - earliest;
  untimed_at_start_ = untimed;
  std::map<int, int64_t> ends;
  for (size_t i = 0; i < queue_.size(); ++i) {
    AVPacket& packet = *queue_[i];
    if (packet.stream_index == first->stream_index) packet.dts = AV_NOPTS_VALUE;
    if (packet.stream_index == first->stream_index || time_of(packet) == AV_NOPTS_VALUE) continue;
    const int64_t back =
        time_of(packet) - std::exchange(ends[packet.stream_index], time_of(packet) + pace_of(packet).step);
    for (size_t k = 0; k < i && back < -pace_of(packet).step / 2; ++k) {
      if (queue_[k]->stream_index == packet.stream_index) move(*queue_[k], back);
    }
  }
}

bool ClockMender::mend_excursion(Clock& clock, const Pace& pace) {
  constexpr int64_t kLongest = 6 * kSecond;  // A Matroska cluster, whose packets all share one stored time.
  const int track = queue_.front()->stream_index;
  const int64_t start = time_of(*queue_.front());
  const int64_t apart = start + clock.offset - clock.top;
  std::vector<AVPacket*> strays{queue_.front().get()};
  int64_t reach = start + pace.step;
  for (size_t i = 1; reach - start < kLongest && ahead(i) != nullptr; ++i) {
    AVPacket& later = *ahead(i);
    const int64_t time = time_of(later);
    if (later.stream_index != track || time == AV_NOPTS_VALUE) continue;
    if (time - reach <= pace.late && reach - time <= pace.early) {
      strays.push_back(&later);
      reach = std::max(reach, time + pace.step);
      continue;
    }
    // It must jump the other way, and land where the old clock would be by now.
    const int64_t missed = time + clock.offset - (clock.top + reach - start);
    if ((time > reach) == (apart > 0) || missed > pace.late || -missed > pace.early) return false;
    const bool reorders = strays.size() == 1 && is_video(stream_of(later));
    const int64_t wanted = reorders ? missing_time(clock, pace) : clock.top;
    for (AVPacket* stray : strays) move(*stray, wanted - clock.offset - start);
    repair_ = fmt::format("{} of track {} {} off by {}", strays.size() == 1 ? "a timestamp" : "some timestamps", track,
                          strays.size() == 1 ? "is" : "are", as_span(apart));
    return true;
  }
  return false;
}

/// The frame whose time is damaged belongs in the widest gap among the frames around it.
int64_t ClockMender::missing_time(const Clock& clock, const Pace& pace) {
  std::vector<int64_t> times(clock.recent.begin(), clock.recent.end());
  for (size_t i = 1; times.size() < clock.recent.size() + kMostReordered && ahead(i) != nullptr; ++i) {
    if (ahead(i)->stream_index == queue_.front()->stream_index && time_of(*ahead(i)) != AV_NOPTS_VALUE)
      times.push_back(time_of(*ahead(i)) + clock.offset);
  }
  std::ranges::sort(times);
  int64_t nearest = AV_NOPTS_VALUE;
  for (size_t i = 1; i < times.size(); ++i) {
    const int64_t gap = times[i] - times[i - 1];
    const int64_t middle = times[i - 1] + gap / 2;
    const bool nearer = nearest == AV_NOPTS_VALUE || std::abs(middle - clock.top) < std::abs(nearest - clock.top);
    if (2 * gap > 3 * pace.step && 2 * gap < 5 * pace.step && nearer) nearest = middle;
  }
  return nearest != AV_NOPTS_VALUE ? nearest : clock.top;
}

/// Whether another track's next packets stay well short of `time`.
bool ClockMender::others_stay(int64_t time) {
  int behind = 0;
  for (size_t i = 1; behind < 50 && ahead(i) != nullptr; ++i) {
    const AVPacket& later = *ahead(i);
    if (later.stream_index == queue_.front()->stream_index || !is_steady(stream_of(later)) ||
        time_of(later) == AV_NOPTS_VALUE)
      continue;
    const auto other = clocks_.find(later.stream_index);
    if (time_of(later) + (other != clocks_.end() ? other->second.offset : newest_offset_) > time - 5 * kSecond)
      return false;
    ++behind;
  }
  return behind >= 50;
}

void ClockMender::follow_jump(Clock& clock) {
  const int64_t stored = time_of(*queue_.front());
  const int64_t apart = stored + clock.offset - clock.top;
  if (std::abs(apart) < kSecond / 2) return;
  // The first track to jump sets the offset and the others take it over, which keeps them aligned.
  const int64_t shared = stored + newest_offset_;
  if (clock.offset != newest_offset_ && shared > clock.top - kSecond && shared < latest_ + 5 * kSecond) {
    clock.offset = newest_offset_;
    return;
  }
  const int64_t leap = stored + clock.offset - latest_;
  const int64_t stated_end = input_->duration + std::max<int64_t>(input_->start_time, 0);
  const bool past_end =
      input_->duration > 0 && clock.top < stated_end + kSecond && stored > stated_end + kSecond && clock.offset == 0;
  if (apart > 0 && leap < 3600 * kSecond && !(leap > kSecond && past_end) &&
      !(leap > 10 * kSecond && others_stay(stored + clock.offset)))
    return;
  const bool goes_on = apart > 0 && clock.top > latest_ - 5 * kSecond;
  clock.offset = newest_offset_ = (goes_on ? clock.top : latest_) - stored;
  repair_ = fmt::format("the clock of track {} jumps {} by {}", queue_.front()->stream_index,
                        apart > 0 ? "forward" : "back", as_span(apart));
}

}  // namespace smashpost::media
