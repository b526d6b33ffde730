#include "media/write/muxer.h"

#include "media/versions.h"

namespace smashpost::media {

void Muxer::Close::operator()(AVFormatContext* context) const {
  avio_closep(&context->pb);
  avformat_free_context(context);
}

Muxer::Muxer(const Target& target, const Overwrite& overwrite)
    : failure_(target.path() + ": cannot write"), mp4_family_(target.is_mp4_family()) {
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

void Muxer::start(const PassedOptions& passed) {
  if (mp4_family_) {
    const bool seekable = (context_->pb->seekable & AVIO_SEEKABLE_NORMAL) != 0;
    set_option(context_.get(),
               {"movflags", seekable ? "+faststart+write_colr" : "+frag_keyframe+delay_moov+default_base_moof"});
    // Each track's start is rounded to this; the default is a millisecond.
    set_option(context_.get(), {"movie_timescale", "48000"});
  }
  // Ogg's usual second is so long that a short clip's sound is one page, whose start FFmpeg then misreads.
  set_option(context_.get(), {"page_duration", "250000"});
  for (const Assignment& option : passed.muxer) set_option(context_.get(), option);
  for (const Assignment& tag : passed.metadata)
    av_dict_set(&context_->metadata, tag.name.c_str(), tag.value.empty() ? nullptr : tag.value.c_str(), 0);
  take_logged_error();
  check(avformat_write_header(context_.get(), nullptr), failure_);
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
  check(av_interleaved_write_frame(context_.get(), &packet), failure_);
}

std::string Muxer::complete() {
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
