#include "media/write/muxer.h"

#include <cmath>
#include <span>
#include "media/versions.h"
#include "media/write/stream_header.h"

namespace smashpost::media {

namespace {

/// Returns the most bytes that the index of an MP4 can take. A cover, which is in it too, has `cover` bytes at most.
int64_t room_for_index(const AVFormatContext& output, int64_t packets, int64_t cover) {
  constexpr int64_t kEachPacket = 48;  // That is an entry in every table, and a chunk of its own.
  const auto size_of = [](const AVDictionary* tags) {
    int64_t bytes = 0;
    for (const AVDictionaryEntry* tag = nullptr; (tag = av_dict_get(tags, "", tag, AV_DICT_IGNORE_SUFFIX)) != nullptr;)
      bytes += 64 + 2 * std::ssize(std::string_view(tag->value));
    return bytes;
  };
  int64_t room = 4096 + packets * kEachPacket + size_of(output.metadata) + int64_t{512} * output.nb_chapters;
  for (const AVStream* stream : std::span(output.streams, output.nb_streams)) {
    room += 2048 + 2 * int64_t{stream->codecpar->extradata_size} + size_of(stream->metadata);
    if ((stream->disposition & AV_DISPOSITION_ATTACHED_PIC) != 0) room += cover;
  }
  return room;
}

}  // namespace

void Muxer::Close::operator()(AVFormatContext* context) const {
  avio_closep(&context->pb);
  avformat_free_context(context);
}

Muxer::Muxer(const Target& target, const Overwrite& overwrite)
    : name_(target.path()), failure_(target.path() + ": cannot write"), mp4_family_(target.is_mp4_family()) {
  const bool has_file = (target.format().flags & AVFMT_NOFILE) == 0;
  if (has_file && target.path() != "-") file_.emplace(target.path(), overwrite);
  const std::string url = file_ ? "file:" + file_->working_path() : "pipe:1";
  AVFormatContext* context = nullptr;
  check(avformat_alloc_output_context2(&context, &target.format(), nullptr, url.c_str()), failure_);
  context_.reset(context);
  context_->strict_std_compliance = FF_COMPLIANCE_EXPERIMENTAL;  // FLAC in MP4, and deep y4m.
  if (has_file) check(avio_open(&context_->pb, url.c_str(), AVIO_FLAG_WRITE), failure_);
}

AVStream& Muxer::add_stream() {
  last_times_.push_back(AV_NOPTS_VALUE);
  tallies_.emplace_back();
  return *allocated(avformat_new_stream(context_.get(), nullptr));
}

void Muxer::start(const PassedOptions& passed, bool holds) {
  holds_ = holds;
  has_own_flags_ = !passed.muxer.empty();
  if (holds) {
    held_.emplace(name_);
    set_option(context_.get(), {"cluster_time_limit", "1000"});  // A cluster reaches the disk only when it is whole.
  }
  if (mp4_family_) {
    const bool seekable = (context_->pb->seekable & AVIO_SEEKABLE_NORMAL) != 0;
    // Where the packets are counted before they are written, the index can go in front without moving them all.
    const char* index = holds && !has_own_flags_ ? "+write_colr" : "+faststart+write_colr";
    set_option(context_.get(), {"movflags", seekable ? index : "+frag_keyframe+delay_moov+default_base_moof"});
    // Each track's start is rounded to this; the default is a millisecond.
    set_option(context_.get(), {"movie_timescale", "48000"});
  }
  // Ogg's usual second is so long that a short clip's sound is one page, whose start FFmpeg then misreads.
  set_option(context_.get(), {"page_duration", "250000"});
  for (const Assignment& option : passed.muxer) set_option(context_.get(), option);
  for (const Assignment& tag : passed.metadata)
    av_dict_set(&context_->metadata, tag.name.c_str(), tag.value.empty() ? nullptr : tag.value.c_str(), 0);
  take_logged_error();
  check(avformat_init_output(context_.get(), nullptr), failure_);
  for (AVStream* stream : std::span(context_->streams, context_->nb_streams)) {
    if ((context_->oformat->flags & AVFMT_GLOBALHEADER) != 0 && lacks_stream_header(*stream->codecpar))
      unconfigured_ = stream;
  }
  if (unconfigured_ == nullptr && !(holds && mp4_family_)) write_header();
}

void Muxer::write_header() {
  has_header_ = true;
  check(avformat_write_header(context_.get(), nullptr), failure_);
}

bool Muxer::start_releasing(int64_t packets) {
  holds_ = false;
  for (const AVStream* stream : std::span(context_->streams, context_->nb_streams)) {
    // The muxer may add an empty subtitle after each.
    packets += tally(stream->index).packets * (stream->codecpar->codec_type == AVMEDIA_TYPE_SUBTITLE ? 2 : 1);
  }
  if (mp4_family_ && !has_own_flags_) {
    const int64_t room = room_for_index(*context_, packets, held_.value().largest());
    set_option(context_.get(),
               room < INT_MAX ? Assignment{"moov_size", std::to_string(room)} : Assignment{"movflags", "+faststart"});
    has_own_flags_ = room >= INT_MAX;
  }
  if (!has_header_ && unconfigured_ == nullptr) write_header();
  return has_header_ && !(mp4_family_ && has_own_flags_);
}

void Muxer::release_until(double time) {
  while (const AVPacket* next = held_ ? held_->next() : nullptr) {
    const AVRational base = context_->streams[next->stream_index]->time_base;
    if (next->dts != AV_NOPTS_VALUE && static_cast<double>(next->dts) * av_q2d(base) > time) return;
    mux(*held_->take());
  }
}

int64_t Muxer::flush() {
  avio_flush(context_->pb);
  check(context_->pb->error, failure_);
  return bytes_so_far();
}

void Muxer::mux(AVPacket& packet) {
  if (!has_header_) {
    early_.emplace_back(allocated(av_packet_clone(&packet)));
    if (packet.stream_index != unconfigured_->index) return;
    take_stream_header(packet, *unconfigured_->codecpar, failure_);
    write_header();
    for (const PacketPtr& early : std::exchange(early_, {})) mux(*early);
    return;
  }
  check(av_interleaved_write_frame(context_.get(), &packet), failure_);
}

void Muxer::write(AVPacket& packet, AVRational time_base, const AVStream& stream) {
  tallies_[stream.index].add(packet, time_base);
  av_packet_rescale_ts(&packet, time_base, stream.time_base);
  packet.dts = packet.dts == AV_NOPTS_VALUE ? packet.pts : packet.dts;
  const std::string_view format = context_->oformat->name;
  if (kMatroskaOmitsOpusDelay && stream.codecpar->codec_id == AV_CODEC_ID_OPUS &&
      (format == "matroska" || format == "webm") && packet.dts != AV_NOPTS_VALUE) {
    packet.pts = packet.dts += av_rescale_q(stream.codecpar->initial_padding, {1, 48000}, stream.time_base);
  }
  packet.stream_index = stream.index;
  packet.pos = -1;
  // A damaged input can step back in time, which a muxer refuses.
  int64_t& last = last_times_[stream.index];

  if (last != AV_NOPTS_VALUE)
    packet.dts = std::max(packet.dts, last + ((context_->oformat->flags & AVFMT_TS_NONSTRICT) != 0 ? 0 : 1));
  packet.pts = std::max(packet.pts, packet.dts);
  last = packet.dts;
  holds_ ? held_.value().add(packet) : mux(packet);
}

std::string Muxer::complete() {
  release_until(INFINITY);
  held_.reset();
  check(av_write_trailer(context_.get()), failure_);
  if (context_->pb != nullptr) {
    avio_flush(context_->pb);
    check(context_->pb->error, failure_);
    check(avio_closep(&context_->pb), failure_);
  }
  return file_ ? file_->working_path() : "";
}

void Muxer::commit() {
  if (file_) file_->commit();
}

}  // namespace smashpost::media
