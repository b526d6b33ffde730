#include "media/read/video_reader.h"

#include <algorithm>
#include <cmath>

#include "base/error.h"
#include "base/text.h"
#include "media/ass_times.h"
#include "media/frames.h"
#include "media/read/exr.h"
#include "media/read/input_clock.h"
#include "media/read/length.h"

namespace smashpost::media {
namespace {

constexpr int kMostReports = 10;
constexpr int kFewestRows = 8;  // The deinterlacer needs this many.
/// A frame carries its time in the recording through `-vf` under this key, in microseconds.
constexpr const char* kRecordedTag = "smashpost.recorded";

int64_t microseconds(double seconds) { return std::llround(seconds * kSecond); }

std::unique_ptr<Decoding> open_decoding(const std::string& path, const ReaderSetup& setup, InputCache& cache) {
  const Duration start = (setup.edits.only_span().start() - setup.lead_in).time_since_epoch();
  std::unique_ptr<Decoding> parked =
      setup.rough || setup.uses_hardware() ? nullptr : cache.take(as_microseconds(start), setup.wants_packets);
  if (!parked) return std::make_unique<Decoding>(path, setup.options, setup.threads, setup.stop);
  parked->demuxer.watch(setup.stop);
  return parked;
}

}  // namespace

VideoReader::VideoReader(const std::string& path, const ReaderSetup& setup, Log log)
    : setup_(setup),
      log_(std::move(log)),
      cache_(InputCache::of(path, setup.options)),
      decoding_(open_decoding(path, setup, *cache_)),
      clock_(clock_for(path, demuxer_, setup)),
      filters_(setup.options, clock_.time_base(), clock_.rate(), setup.threads, demuxer_.name(), log_),
      constant_rate_(clock_.constant()),
      reached_(std::max(demuxer_.start_time(), decoding_->read_until)) {
  const InputOptions& options = setup.options;
  if (decoder_.context().codec_id == AV_CODEC_ID_EXR) start_exr_threads(setup.threads);
  if (setup.uses_hardware() && !demuxer_.is_still()) decoder_.use_hardware(setup.options.hwaccel, log_);
  demuxer_.read_into(setup.mapped);
  decoder_.decode_into(setup.mapped);
  if (setup.wants_packets) tracks_.emplace(path, demuxer_, options, setup.stop);
  const Span& span = setup.edits.only_span();
  const int64_t begin = on_input_clock(span.start());
  if (span.from || demuxer_.has_free_clock()) shift_ = begin;
  if (span.start() - setup.lead_in > SourceTime()) start_ = begin - as_microseconds(setup.lead_in);
  go_to_start();
  if (demuxer_.is("matroska") && !demuxer_.is_pipe()) {
    AVStream** first_stream = demuxer_.context().streams;
    const auto is_video = [](const AVStream* stream) { return stream->codecpar->codec_type == AVMEDIA_TYPE_VIDEO; };
    shown_ = MatroskaPicture::read(
        path, static_cast<int>(std::count_if(first_stream, first_stream + demuxer_.video().index, is_video)));
  }
  if (span.until < SourceTime(kForever)) end_ = begin + as_microseconds(span.until - span.start());

  if (const std::optional<SourceTime>& until = setup.graphs_read_until)
    feed_end_ = *until < SourceTime(kForever) ? on_input_clock(*until) : INT64_MAX;
  const int64_t whole =
      setup.measures_length && !demuxer_.is_pipe() ? length_of(path, options, setup.stop) : demuxer_.context().duration;
  const double frame_seconds = 1 / av_q2d(clock_.rate());
  expected_seconds_ = whole > 0 ? static_cast<double>(whole) / kSecond : 0;
  if (demuxer_.files().size() > 1) expected_seconds_ = static_cast<double>(demuxer_.files().size()) * frame_seconds;
  const SourceTime until = std::min(span.until, setup.graphs_read_until.value_or(span.until));
  expected_seconds_ = std::max(std::min(expected_seconds_, seconds_of(until)) - seconds_of(span.start()), 0.0);
  if (options.max_frames > 0) expected_seconds_ = std::min(expected_seconds_, options.max_frames * frame_seconds);

  Chunk first;
  while (!first.frame) {
    std::optional<Chunk> chunk = next();
    if (!chunk && first_damage_.empty() && tally_.kept > 0)
      throw Error("{}: -vf {} leaves no frame of it", demuxer_.name(), options.filters);
    if (!chunk && first_damage_.empty() && span.start() > SourceTime())
      throw Error("{}: no frame at or after -ss {}", demuxer_.name(), seconds_of(span.start()));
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
  demuxer_.announce(log_);
  // Until now, damage might have been the reason for an error, which is one line.
  report(first_damage_, reached_);
}

VideoReader::~VideoReader() {
  cache_->with_facts([&](InputCache::Facts& facts) { demuxer_.merge_index(facts.index); });
  if (!parks_ || tally_.reached_end || tally_.damaged || skipper_ || demuxer_.is_stopped()) return;
  std::ranges::move(waiting_, std::back_inserter(decoding_->backlog));
  decoding_->read_until = reached_;
  cache_->park(std::move(decoding_));
}

void VideoReader::go_to_start() {
  cache_->with_facts([&](InputCache::Facts& facts) {
    demuxer_.merge_index(facts.index);
    parks_ = facts.has_long_runs() && setup_.key_frame_gap <= 0 && !setup_.rough && !setup_.uses_hardware() &&
             !demuxer_.has_free_clock();
  });
  if (decoding_->decoded_until != INT64_MIN) {
    waiting_ = std::exchange(decoding_->backlog, {});
  } else if (start_ == INT64_MIN) {
    if (!demuxer_.is_pipe() && decoder_.context().codec_id != AV_CODEC_ID_RAWVIDEO) key_times_.emplace();
  } else {
    // A subtitle that is showing at the start was stored when it began.
    const bool has_subtitles = setup_.wants_packets && std::ranges::any_of(streams(), [](const AVStream* stream) {
                                 return stream->codecpar->codec_type == AVMEDIA_TYPE_SUBTITLE;
                               });
    if (demuxer_.seek(start_ - (has_subtitles ? 60 * kSecond : 0))) decoder_.start_in_mid_stream();
    if (has_subtitles) skipper_.emplace(start_ - kSecond);
  }
}

EditList VideoReader::edits() const {
  const auto as_source_time = [&](int64_t time) { return SourceTime(as_duration(time - demuxer_.start_time())); };
  return Span{std::max(as_source_time(shift_), SourceTime()),
              end_ == INT64_MAX ? SourceTime(kForever) : as_source_time(end_), setup_.edits.only_span().speed};
}

Duration VideoReader::output_start() const {
  const int64_t unshifted = std::max<int64_t>(demuxer_.start_time() - shift_, 0);
  return duration_of(seconds_of(as_duration(unshifted)) / setup_.edits.only_span().speed);
}

double VideoReader::recorded_seconds(const AVFrame& frame) const {
  const double own = source_seconds(frame);
  const AVDictionaryEntry* tag = av_dict_get(frame.metadata, kRecordedTag, nullptr, 0);
  const double recorded = tag != nullptr ? parse_number(tag->value).value_or(0) / kSecond : own;
  // A frame that is repeated for a higher rate keeps a time of its own.
  return own >= recorded && own - recorded < 0.9 / av_q2d(clock_.rate()) ? own : recorded;
}

std::optional<Chunk> VideoReader::next() {
  constexpr size_t kMostPackets = 256;
  if (first_) return std::exchange(first_, std::nullopt);
  while (true) {
    while (FramePtr frame = filters_.receive()) {
      if (admit(*frame)) return Chunk{std::move(frame), std::exchange(packets_, {})};
    }
    if (packets_.size() >= kMostPackets || (finished_ && !packets_.empty()))
      return Chunk{nullptr, std::exchange(packets_, {})};
    if (finished_) return std::nullopt;
    read_packet();
  }
}

bool VideoReader::admit(const AVFrame& frame) {
  const int limit = setup_.options.max_frames;
  const int64_t step = av_rescale_q(1, av_inv_q(rate()), kMicroseconds);
  const int64_t time = av_rescale_q(frame.pts, time_base(), kMicroseconds);
  if (const std::optional<FilterGraph>& graph = filters_.graph(); graph && !setup_.options.filters.empty()) {
    const double recorded = recorded_seconds(frame);
    const bool is_past_end = feed_end_ && shift_ + time + kSecond / 1000 - as_microseconds(setup_.lead_out) >= end_;
    if (is_past_end || (setup_.is_scan && graph->runs_on())) {
      // The sound is out of step only if the picture was still moving on, and not looping or held.
      tally_.kept_end = recorded > latest_recorded_ ? microseconds(recorded) + demuxer_.start_time() - shift_ : time;
      end_picture();
      return false;
    }
    if (setup_.is_scan && recorded < latest_recorded_) return false;
    latest_recorded_ = std::max(latest_recorded_, recorded);
    if (!feed_end_ && limit == 0) graph->require_an_end();
  }
  tally_.filtered_end = time + step;
  if (++tally_.filtered == limit) {
    end_ = std::min(end_, shift_ + time + step);
    end_picture();
  }
  return true;
}

void VideoReader::end_picture() {
  decodes_ = false;
  filters_.close();
  if (!setup_.wants_packets || streams().size() == 1) finished_ = true;
}

void VideoReader::end_at(SourceTime time) {
  if (!feed_end_ && (setup_.filters_sound || !setup_.options.filters.empty())) feed_end_ = end_;
  end_ = std::min(end_, on_input_clock(time));
}

FramePtr VideoReader::next_frame() {
  while (std::optional<Chunk> chunk = next()) {
    if (chunk->frame) return std::move(chunk->frame);
  }
  return nullptr;
}

std::vector<PacketPtr> VideoReader::packets_until(SourceTime time) {
  decodes_ = false;
  if (first_) std::ranges::move(first_->packets, std::inserter(packets_, packets_.begin()));
  first_.reset();
  while (!finished_ && reached_ < on_input_clock(time)) read_packet();
  return std::exchange(packets_, {});
}

void VideoReader::skip_to(SourceTime time) {
  // A filter graph may count its frames, and so does a limit on them.
  if (!setup_.options.filters.empty() || setup_.options.max_frames > 0) return;
  parks_ = false;
  quiet_until_ = on_input_clock(time);
  skipper_.emplace(quiet_until_ - kSecond);  // In an open GOP, a few frames after a key frame need the one before.
}

void VideoReader::read_packet() {
  // These are decoded one at a time, so that their frames do not pile up.
  if (!waiting_.empty()) {
    decode_or_leave(std::move(waiting_.front()));
    return waiting_.pop_front();
  }
  PacketPtr packet = demuxer_.read();
  report(demuxer_.take_damage(), reached_);
  if (const std::string repair = demuxer_.take_repair(); !repair.empty() && ++reports_ <= kMostReports) {
    tally_.mended = true;
    log_.warn("{}: near {}, {}; the timing has been repaired, and nothing is left out", demuxer_.name(),
              clock_time(static_cast<double>(reached_ - demuxer_.start_time()) / kSecond), repair);
  }
  tally_.reached_end = !packet && !demuxer_.is_stopped();
  if (tally_.reached_end) {
    cache_->with_facts([&](InputCache::Facts& facts) {
      demuxer_.merge_index(facts.index);
      if (!key_times_) return;
      facts.key_times = *key_times_;
      facts.key_times.push_back(reached_);
    });
  }
  if (!packet && skipper_ && quiet_until_ < reached_ + kSecond) {
    waiting_.assign(std::make_move_iterator(skipper_->held.begin()), std::make_move_iterator(skipper_->held.end()));
    return skipper_.reset();
  }
  if (!packet) return finish();
  const AVRational base = demuxer_.context().streams[packet->stream_index]->time_base;
  const int64_t stamp = packet->pts != AV_NOPTS_VALUE ? packet->pts : packet->dts;
  const int64_t time = stamp == AV_NOPTS_VALUE ? reached_ : av_rescale_q(stamp, base, kMicroseconds);
  const int64_t end = time + av_rescale_q(packet->duration, base, kMicroseconds);
  reached_ = std::max(reached_, end);
  int64_t& track_end = tally_.ends.try_emplace(packet->stream_index, end).first->second;
  if (stamp != AV_NOPTS_VALUE) track_end = std::max(track_end, end);
  if (packet->stream_index != demuxer_.video().index) return keep_packet(std::move(packet), time);
  if (stamp != AV_NOPTS_VALUE && (packet->flags & AV_PKT_FLAG_DISCARD) == 0) video_end_ = std::max(video_end_, end);
  // Only the longer runs matter, and a file may have a key frame for every frame.
  if (key_times_ && (packet->flags & AV_PKT_FLAG_KEY) != 0 &&
      (key_times_->empty() || time >= key_times_->back() + kSecond))
    key_times_->push_back(time);
  // A second covers reordering. The sound may be stored far behind the picture, as in a fragmented MP4.
  const auto past = [&](int64_t last) {
    return last == INT64_MAX ? 0 : time - as_microseconds(setup_.lead_out) - last;
  };
  const int64_t past_end = past(picture_end());
  const bool is_over = past_end > kSecond && (!skipper_ || quiet_until_ > other_end()) &&
                       (past(sound_end()) > 60 * kSecond || has_all_sound());
  if (parks_ && !skipper_) {
    // The last frames cannot be flushed out of such a decoder, so it is fed until one past the end has come.
    decode_or_leave(std::move(packet));
    if (is_over && (passed_end_ || !decodes_)) finish();
    return;
  }
  if (is_over) return finish();
  if ((past_end <= kSecond || skipper_) && decodes_) read_video(std::move(packet), time);
}

void VideoReader::decode_or_leave(PacketPtr packet) {
  constexpr size_t kLongestBacklog = 600;
  if (decodes_ && !(parks_ && passed_end_)) return decode(*packet);
  if (parks_) decoding_->backlog.push_back(std::move(packet));
  if (decoding_->backlog.size() <= kLongestBacklog) return;
  decoding_->backlog.clear();
  parks_ = decodes_ = false;
}

void VideoReader::read_video(PacketPtr packet, int64_t time) {
  if (!skipper_) {
    if (!is_skimmed_over(*packet, time)) decode(*packet);
    return;
  }
  const bool arrived = skipper_->add(std::move(packet), time);
  if (std::exchange(skipper_->skipped_any, false)) {
    decoder_.send(nullptr);
    take_frames();
    decoder_.start_in_mid_stream();
    latest_.reset();
  }
  // The clock must see every frame, or it could give other times than it does in a whole run.
  std::ranges::sort(skipper_->passed);
  for (const int64_t timestamp : std::exchange(skipper_->passed, {})) clock_.next(timestamp);
  if (!arrived) return;
  waiting_.assign(std::make_move_iterator(skipper_->held.begin()), std::make_move_iterator(skipper_->held.end()));
  skipper_.reset();
}

void VideoReader::keep_packet(PacketPtr packet, int64_t time) {
  const AVStream& stream = *demuxer_.context().streams[packet->stream_index];
  if (!setup_.wants_packets || time >= (stream.codecpar->codec_type == AVMEDIA_TYPE_AUDIO ? sound_end() : other_end()))
    return;
  if (stream.codecpar->codec_type == AVMEDIA_TYPE_SUBTITLE && packet->duration > 0 && packet->pts != AV_NOPTS_VALUE) {
    const int64_t from = std::max(time, start_);
    const int64_t until = std::min(time + av_rescale_q(packet->duration, stream.time_base, kMicroseconds), other_end());
    if (until <= from) return;
    retime_tags(*packet, stream.codecpar->codec_id, static_cast<double>(from - time) / 1000, 1);
    packet->pts = packet->dts = packet->pts + av_rescale_q(from - time, kMicroseconds, stream.time_base);
    packet->duration = av_rescale_q(until - from, kMicroseconds, stream.time_base);
  } else if (time < start_) {
    return;
  }
  packets_.push_back(std::move(packet));
}

bool VideoReader::has_all_sound() const {
  return !setup_.wants_packets || std::ranges::all_of(streams(), [&](const AVStream* stream) {
    const auto end = tally_.ends.find(stream->index);
    return stream->codecpar->codec_type != AVMEDIA_TYPE_AUDIO ||
           (end != tally_.ends.end() && end->second >= sound_end());
  });
}

bool VideoReader::is_skimmed_over(const AVPacket& packet, int64_t time) {
  // Until the first frame is out, every packet is decoded, so that an input with no key frame in range still opens.
  if (setup_.rough && tally_.kept > 0 && can_skim()) decoder_.be_rough();
  if (setup_.key_frame_gap <= 0 || !can_skim()) return false;
  const bool wanted = (packet.flags & AV_PKT_FLAG_KEY) != 0 && time >= next_key_frame_;
  if (wanted) next_key_frame_ = time + microseconds(setup_.key_frame_gap);
  // Raw frames are so large that even reading past them is slow.
  if (wanted && decoder_.context().codec_id == AV_CODEC_ID_RAWVIDEO &&
      next_key_frame_ < demuxer_.start_time() + demuxer_.context().duration)
    demuxer_.seek(next_key_frame_);
  return !wanted && tally_.kept > 0;
}

void VideoReader::decode(const AVPacket& packet) {
  if (setup_.channels != Channels::kColour && decoder_.context().codec_id == AV_CODEC_ID_EXR) {
    if (FramePtr depth = exr_depth(packet)) return accept(std::move(depth));
  }
  if (setup_.channels == Channels::kDepth) throw missing_depth(demuxer_.name());
  if ((packet.flags & AV_PKT_FLAG_DISCARD) == 0 && packet.size > 0) ++tally_.packets;
  decoder_.send(&packet);
  take_frames();
}

void VideoReader::take_frames() {
  while (FramePtr frame = decoder_.receive()) accept(std::move(frame));
  report(decoder_.take_damage(), reached_);
}

void VideoReader::accept(FramePtr frame) {
  ++tally_.frames;
  frame->pts = clock_.next(frame->best_effort_timestamp);
  const int64_t time = av_rescale_q(frame->pts, clock_.time_base(), kMicroseconds);
  decoding_->decoded_until = time;
  if (!decodes_) return;
  const int64_t slack = clock_.constant() ? kSecond / 1000 : 0;  // The clock may have moved a frame by this much.
  const bool past_end = time + slack - as_microseconds(setup_.lead_out) >= picture_end();
  passed_end_ = past_end;
  if (past_end || (latest_time_ < start_ && time > start_)) hold_frame(time);
  latest_.reset(past_end || setup_.key_frame_gap > 0 || setup_.rough ? nullptr
                                                                     : allocated(av_frame_clone(frame.get())));
  latest_time_ = time + slack;
  if (time + slack >= start_ && !past_end) pass_on(std::move(frame));
}

/// The latest frame shows until `until`. Where that is much longer than a frame, as with a variable rate, it is
/// repeated at the start or the end of the trimmed input if it is showing there.
void VideoReader::hold_frame(int64_t until) {
  if (!latest_ || demuxer_.is_still()) return;
  const int64_t step = av_rescale_q(1, av_inv_q(clock_.rate()), kMicroseconds);
  const int64_t end = std::min(until, picture_end());
  const auto repeat_at = [&](int64_t time) {
    FramePtr copy(allocated(av_frame_clone(latest_.get())));
    copy->pts = av_rescale_q(time, kMicroseconds, clock_.time_base());
    latest_time_ = time;
    pass_on(std::move(copy));
  };
  if (latest_time_ < start_ && until - start_ > step * 3 / 2 && end > start_) repeat_at(start_);
  const bool is_last = until >= picture_end() || finished_;
  if (!is_last || latest_time_ < start_ || end - latest_time_ <= std::max(step * 5 / 2, kSecond / 10)) return;
  // It takes several, since some muxers give the last frame the length of the one before it, and MP4 ends a track when
  // its last frame is decoded, which with B-frames is two frames before it is shown.
  for (const int before_end : {4, 3, 2, 1}) {
    if (end - before_end * step >= latest_time_ + step / 2) repeat_at(end - before_end * step);
  }
}

void VideoReader::pass_on(FramePtr frame) {
  if (!setup_.options.filters.empty()) {
    av_dict_set_int(&frame->metadata, kRecordedTag,
                    av_rescale_q(frame->pts, clock_.time_base(), kMicroseconds) - demuxer_.start_time(), 0);
  }
  duration_in(*frame) = av_rescale_q(1, av_inv_q(clock_.rate()), clock_.time_base());  // Filters such as loop go by it.
  frame->pts -= av_rescale_q(shift_, kMicroseconds, clock_.time_base());
  tally_.kept_end = av_rescale_q(frame->pts, clock_.time_base(), kMicroseconds) +
                    av_rescale_q(1, av_inv_q(clock_.rate()), kMicroseconds);
  frame->sample_aspect_ratio = av_guess_sample_aspect_ratio(&demuxer_.context(), &demuxer_.video(), frame.get());
  if (shown_) shown_->apply(*frame, decoder_.context().codec_id == AV_CODEC_ID_AV1);
  if (decoder_.context().codec_id == AV_CODEC_ID_PFM && pfm_is_upside_down()) flip(*frame);
  try {
    settle_colour_tags(*frame);
  } catch (const Error& error) {
    throw Error("{}: {}", demuxer_.name(), error.what());
  }
  if (tally_.kept++ == 0) {
    const int32_t* matrix = display_matrix(demuxer_.video(), *frame);
    if (matrix != nullptr && setup_.upright) filters_.turn_upright(matrix);
  }
  if (setup_.fields && !knows_fields_ && frame->height >= kFewestRows) settle_fields(*frame);
  if (setup_.to_srgb) profile_.describe_primaries(*frame);
  filters_.send(setup_.is_data ? std::move(frame) : profile_.convert(std::move(frame)));
}

void VideoReader::settle_fields(const AVFrame& frame) {
  const bool is_first = tally_.kept == 1;
  const bool is_interlaced = field_order_of(frame) != AV_FIELD_PROGRESSIVE;
  if (!is_interlaced && !(is_first && demuxer_.video().codecpar->field_order > AV_FIELD_PROGRESSIVE)) return;
  // An output whose first frame is progressive says that it is, and so cannot keep later fields.
  const Fields wanted = is_first ? setup_.fields(frame) : Fields::kOneFrame;
  knows_fields_ = is_interlaced || wanted != Fields::kKept;
  if (knows_fields_) filters_.deinterlace(wanted);
}

void VideoReader::finish() {
  if (!parks_ || tally_.reached_end) decoder_.send(nullptr);
  take_frames();
  finished_ = true;
  if (decodes_ && !skipper_ && !tally_.damaged && video_end_ != INT64_MIN) hold_frame(video_end_);
  filters_.send(nullptr);
  // An MP4 with its index at the front, cut at a packet's edge, ends with no complaint from FFmpeg. So does an AVI.
  const AVFormatContext& context = demuxer_.context();
  int64_t stated = context.duration_estimation_method == AVFMT_DURATION_FROM_STREAM ? context.duration : 0;
  if (demuxer_.is("avi") && !demuxer_.is_pipe() && demuxer_.video().nb_frames < (1 << 30))  // A stream says 2^30.
    stated = av_rescale_q(demuxer_.video().nb_frames, demuxer_.video().time_base, kMicroseconds);
  if (stated > 0 && tally_.reached_end && reached_ < std::min(stated, other_end()) - kSecond / 2)
    report(fmt::format("it should last {}", clock_time(static_cast<double>(stated) / kSecond)), reached_);
}

void VideoReader::report(const std::string& damage, int64_t time) {
  if (damage.empty() || time < start_ || time < quiet_until_) return;
  tally_.damaged = true;
  if (first_damage_.empty()) first_damage_ = damage;
  if (!model_ || time < reported_ + kSecond || ++reports_ > kMostReports) return;
  reported_ = time;
  log_.warn("{}: it is damaged or cut short near {} ({}); everything that can be decoded is kept{}", demuxer_.name(),
            clock_time(static_cast<double>(time - demuxer_.start_time()) / kSecond), damage,
            reports_ == kMostReports ? ", and later damage is not listed" : "");
}

}  // namespace smashpost::media
