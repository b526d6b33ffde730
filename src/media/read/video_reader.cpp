#include "media/read/video_reader.h"

#include <cmath>

#include "base/error.h"
#include "base/text.h"
#include "media/frames.h"
#include "media/read/exr.h"

namespace smashpost::media {
namespace {

int64_t microseconds(double seconds) { return std::llround(seconds * kSecond); }

/// Ten seconds tell 60 from 59.94 fps beyond doubt. They come from a second opening, so a pipe goes without.
std::vector<int64_t> first_timestamps(const std::string& path, const Demuxer& input, AVRational rate,
                                      const ReaderSetup& setup) {
  constexpr size_t kMostPackets = 600;
  constexpr int64_t kMostBytes = int64_t{128} << 20;
  std::vector<int64_t> times;
  if (input.is_pipe() || av_cmp_q(input.video().time_base, av_inv_q(rate)) == 0) return times;
  Demuxer again(path, setup.options, setup.cancelled);
  for (int64_t bytes = 0; times.size() < kMostPackets && bytes < kMostBytes;) {
    const PacketPtr packet = again.read();
    if (!packet) break;
    bytes += packet->size;
    if (packet->stream_index == again.video().index && packet->pts != AV_NOPTS_VALUE) times.push_back(packet->pts);
  }
  return times;
}

FrameClock clock_for(const std::string& path, const Demuxer& input, const ReaderSetup& setup) {
  const AVRational rate = av_guess_frame_rate(&input.context(), &input.video(), nullptr);
  const AVRational declared = rate.num > 0 ? rate : input.video().avg_frame_rate;
  return {input.video().time_base, declared, first_timestamps(path, input, declared, setup)};
}

}  // namespace

VideoReader::VideoReader(const std::string& path, const ReaderSetup& setup, Log log)
    : setup_(setup),
      log_(std::move(log)),
      demuxer_(path, setup.options, setup.cancelled),
      decoder_(demuxer_.video(), demuxer_.is_still() ? 1 : setup.threads, demuxer_.name()),
      clock_(clock_for(path, demuxer_, setup)),
      filters_(setup.options, clock_.time_base(), clock_.rate(), demuxer_.name(), log_),
      constant_rate_(clock_.constant()),
      reached_(demuxer_.start_time()) {
  const InputOptions& options = setup.options;
  if (setup.wants_packets) tracks_.emplace(path, demuxer_, options, setup.cancelled);
  const int64_t begin = demuxer_.start_time() + microseconds(std::max(options.start, 0.0));
  if (options.start >= 0 || demuxer_.has_free_clock()) shift_ = begin;
  if (std::max(options.start, 0.0) + setup.frames_from > 0) {
    start_ = begin + microseconds(setup.frames_from);
    demuxer_.seek(start_);
  }
  if (options.duration >= 0) end_ = begin + microseconds(options.duration);

  const int64_t whole = demuxer_.context().duration;
  const double frame_seconds = 1 / av_q2d(clock_.rate());
  expected_seconds_ = whole > 0 ? static_cast<double>(whole) / kSecond : 0;
  if (demuxer_.files().size() > 1) expected_seconds_ = static_cast<double>(demuxer_.files().size()) * frame_seconds;
  expected_seconds_ = std::max(expected_seconds_ - std::max(options.start, 0.0), 0.0);
  if (options.duration >= 0) expected_seconds_ = std::min(expected_seconds_, options.duration);
  if (options.max_frames > 0) expected_seconds_ = std::min(expected_seconds_, options.max_frames * frame_seconds);

  Chunk first;
  while (!first.frame) {
    std::optional<Chunk> chunk = next();
    if (!chunk && first_damage_.empty() && options.start > 0)
      throw Error("{}: no frame at or after -ss {}", demuxer_.name(), options.start);
    if (!chunk)
      throw Error("{}: no frame can be decoded: {}", demuxer_.name(),
                  first_damage_.empty() ? "it holds none" : first_damage_);
    first.frame = std::move(chunk->frame);
    for (PacketPtr& packet : chunk->packets) first.packets.push_back(std::move(packet));
  }
  if (demuxer_.is_still() && !first_damage_.empty())
    throw Error("{}: the image is damaged or cut short: {}", demuxer_.name(), first_damage_);
  model_ = describe_only(*first.frame);
  try {
    format_of(*model_);
  } catch (const Error& error) {
    throw Error("{}: {}", demuxer_.name(), error.what());
  }
  first_ = std::move(first);
  // Until now, damage might have been the reason for an error, which is one line.
  report(first_damage_, reached_);
}

std::optional<Chunk> VideoReader::next() {
  constexpr size_t kMostPackets = 256;
  if (first_) return std::exchange(first_, std::nullopt);
  const int limit = setup_.options.max_frames;
  while (true) {
    if (FramePtr frame = filters_.receive()) {
      if (limit > 0 && given_ >= limit) continue;
      if (++given_ == limit) {
        end_ = std::min(end_, shift_ + av_rescale_q(frame->pts, time_base(), kMicroseconds) +
                                  av_rescale_q(1, av_inv_q(rate()), kMicroseconds));
        if (!setup_.wants_packets || streams().size() == 1) finished_ = true;
      }
      return Chunk{std::move(frame), std::exchange(packets_, {})};
    }
    if (packets_.size() >= kMostPackets || (finished_ && !packets_.empty()))
      return Chunk{nullptr, std::exchange(packets_, {})};
    if (finished_) return std::nullopt;
    read_packet();
  }
}

FramePtr VideoReader::next_frame() {
  while (std::optional<Chunk> chunk = next()) {
    if (chunk->frame) return std::move(chunk->frame);
  }
  return nullptr;
}

std::vector<PacketPtr> VideoReader::packets_until(int64_t time) {
  decodes_ = false;
  if (first_) std::ranges::move(first_->packets, std::inserter(packets_, packets_.begin()));
  first_.reset();
  while (!finished_ && reached_ - shift_ < time) read_packet();
  return std::exchange(packets_, {});
}

void VideoReader::read_packet() {
  PacketPtr packet = demuxer_.read();
  report(demuxer_.take_damage(), reached_);
  if (!packet) return finish();
  const AVRational base = demuxer_.context().streams[packet->stream_index]->time_base;
  const int64_t stamp = packet->pts != AV_NOPTS_VALUE ? packet->pts : packet->dts;
  const int64_t time = stamp == AV_NOPTS_VALUE ? reached_ : av_rescale_q(stamp, base, kMicroseconds);
  reached_ = std::max(reached_, time + av_rescale_q(packet->duration, base, kMicroseconds));
  if (packet->stream_index == demuxer_.video().index) {
    if (time - kSecond - microseconds(setup_.lead_out) > end_)
      return finish();  // A second covers reordering and interleaving.
    if (decodes_ && !is_skimmed_over(*packet, time)) decode(*packet);
  } else if (setup_.wants_packets && time >= start_ && time < end_) {
    packets_.push_back(std::move(packet));
  }
}

bool VideoReader::is_skimmed_over(const AVPacket& packet, int64_t time) {
  // Until the first frame is out, every packet is decoded, so that an input with no key frame in range still opens.
  if (setup_.key_frame_gap <= 0 || !can_skim()) return false;
  const bool wanted = (packet.flags & AV_PKT_FLAG_KEY) != 0 && time >= next_key_frame_;
  if (wanted) next_key_frame_ = time + microseconds(setup_.key_frame_gap);
  // Raw frames are so large that even reading past them is slow.
  if (wanted && decoder_.context().codec_id == AV_CODEC_ID_RAWVIDEO &&
      next_key_frame_ < demuxer_.start_time() + demuxer_.context().duration)
    demuxer_.seek(next_key_frame_);
  return !wanted && decoded_ > 0;
}

void VideoReader::decode(const AVPacket& packet) {
  if (setup_.channels != Channels::kColour && decoder_.context().codec_id == AV_CODEC_ID_EXR) {
    if (FramePtr depth = exr_depth(packet)) return accept(std::move(depth));
  }
  if (setup_.channels == Channels::kDepth) throw missing_depth(demuxer_.name());
  decoder_.send(&packet);
  take_frames();
}

void VideoReader::take_frames() {
  while (FramePtr frame = decoder_.receive()) accept(std::move(frame));
  report(decoder_.take_damage(), reached_);
}

void VideoReader::accept(FramePtr frame) {
  frame->pts = clock_.next(frame->best_effort_timestamp);
  const int64_t time = av_rescale_q(frame->pts, clock_.time_base(), kMicroseconds);
  const int64_t slack = clock_.constant() ? kSecond / 1000 : 0;  // The clock may have moved a frame by this much.
  if (time + slack < start_ || time + slack - microseconds(setup_.lead_out) >= end_) return;
  frame->pts -= av_rescale_q(shift_, kMicroseconds, clock_.time_base());
  frame->sample_aspect_ratio = av_guess_sample_aspect_ratio(&demuxer_.context(), &demuxer_.video(), frame.get());
  if (decoder_.context().codec_id == AV_CODEC_ID_PFM && pfm_is_upside_down()) flip(*frame);
  try {
    settle_colour_tags(*frame);
  } catch (const Error& error) {
    throw Error("{}: {}", demuxer_.name(), error.what());
  }
  if (decoded_++ == 0 && setup_.upright) {
    if (const int32_t* matrix = display_matrix(demuxer_.video(), *frame)) filters_.turn_upright(matrix);
  }
  filters_.send(setup_.is_data ? std::move(frame) : profile_.convert(std::move(frame)));
}

void VideoReader::finish() {
  decoder_.send(nullptr);
  take_frames();
  filters_.send(nullptr);
  finished_ = true;
  // An MP4 with its index at the front, cut at a packet's edge, ends with no complaint from FFmpeg.
  const AVFormatContext& context = demuxer_.context();
  const bool stated = context.duration > 0 && context.duration_estimation_method == AVFMT_DURATION_FROM_STREAM;
  if (stated && end_ == INT64_MAX && !setup_.cancelled() && reached_ < context.duration - kSecond / 2) {
    report(fmt::format("it should last {}", clock_time(static_cast<double>(context.duration) / kSecond)), reached_);
  }
}

void VideoReader::report(const std::string& damage, int64_t time) {
  constexpr int kMostReports = 10;
  if (damage.empty() || time < start_) return;
  if (first_damage_.empty()) first_damage_ = damage;
  if (!model_ || time < reported_ + kSecond || ++reports_ > kMostReports) return;
  reported_ = time;
  log_.warn("{}: damaged or cut short near {} ({}); all that decodes is kept{}", demuxer_.name(),
            clock_time(static_cast<double>(time - demuxer_.start_time()) / kSecond), damage,
            reports_ == kMostReports ? ", and later damage is not listed" : "");
}

}  // namespace smashpost::media
