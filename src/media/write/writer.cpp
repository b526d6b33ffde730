#include "media/write/writer.h"

#include <cstring>
#include <span>
#include "media/write/tags.h"

namespace smashpost::media {
namespace {

FramePtr in_engine_format(const AVFrame& model) {
  FramePtr frame = describe_only(model);
  frame->format = engine_format_for(static_cast<AVPixelFormat>(model.format));
  return frame;
}

/// `timing` with what the input says of its fields and of its sound.
VideoTiming completed(VideoTiming timing, const Target& target, const VideoReader& reader) {
  timing.field_order = field_order_of(reader.model());
  const AVFormatContext& input = reader.input().context();
  const int64_t first = av_rescale_q(timing.first_frame, timing.time_base, kMicroseconds);
  for (const AVStream* stream : std::span(input.streams, input.nb_streams)) {
    if (stream->codecpar->codec_type != AVMEDIA_TYPE_AUDIO || stream->start_time == AV_NOPTS_VALUE ||
        target.options().no_audio)
      continue;
    const int64_t start = av_rescale_q(stream->start_time, stream->time_base, kMicroseconds) - reader.shift();
    timing.lead =
        std::max(timing.lead, first - at_speed(std::max<int64_t>(start, 0), reader.edits().only_span().speed));
  }
  return timing;
}

}  // namespace

Canvas::Canvas(const Target& target, const VideoReader& reader, Size size, bool stretched)
    : model_(target.frame_model(reader.model(), reader.source_format(), size, stretched)),
      drawn_(in_engine_format(*model_)),
      pool_(*drawn_) {}

FramePtr Canvas::frame_for(const AVFrame& input, int64_t timestamp) const {
  FramePtr frame = pool_.get();
  frame->pts = timestamp;
  copy_field_order(input, *frame);
  if (const AVFrameSideData* captions = av_frame_get_side_data(&input, AV_FRAME_DATA_A53_CC)) {
    std::memcpy(allocated(av_frame_new_side_data(frame.get(), captions->type, captions->size))->data, captions->data,
                captions->size);
  }
  return frame;
}

Writer::Writer(const Target& target, const VideoReader& reader, const Canvas& canvas, const VideoTiming& timing,
               const Setup& setup, const Log& log)
    : path_(target.path()), can_be_joined_(target.can_be_joined()) {
  if (target.encoder() == nullptr) return;
  if (target.is_images()) {
    images_.emplace(target.path(), target.options(), setup.overwrite, log);
  } else if (!setup.journal_only) {
    muxer_.emplace(target, setup.overwrite);
  }
  encoder_.emplace(target, canvas.model(), completed(timing, target, reader), setup.threads, log);
  if (!muxer_) return;
  tracks_.emplace(
      reader, target, *muxer_, encoder_->pacer().shift(), [&] { add_video_stream(target, reader, timing); }, log);
  for (AVDictionary** tags : {&muxer_->context().metadata, &video_->metadata}) move_timecode(reader, timing.rate, tags);
  const bool has_own_chapters = reader.input().context().nb_chapters > 0;
  if (!has_own_chapters) add_chapters(setup.chapters, reader, muxer_->context());
  if (target.is_mp4_family()) fill_gaps_between_chapters(muxer_->context(), !has_own_chapters);
  muxer_->start(target.passed());
  tracks_->start();
}

void Writer::add_video_stream(const Target& target, const VideoReader& reader, const VideoTiming& timing) {
  const AVCodecContext& codec = encoder_->context();
  video_ = &muxer_->add_stream();
  check(avcodec_parameters_from_context(video_->codecpar, &codec), target.path());
  copy_stream_tags(reader.input().video(), *video_, target);
  video_->time_base = encoder_->pacer().stream_base();
  video_->sample_aspect_ratio = codec.sample_aspect_ratio;
  // A timecode track cannot be written without a rate.
  if (timing.constant || av_dict_get(video_->metadata, "timecode", nullptr, 0) != nullptr)
    video_->avg_frame_rate = timing.rate;
  const std::string& tag = target.passed().video_tag;
  if (!tag.empty()) video_->codecpar->codec_tag = MKTAG(tag[0], tag[1], tag[2], tag[3]);
  if (!target.is_mp4_family()) return;
  if (codec.codec_id == AV_CODEC_ID_HEVC && tag.empty())
    video_->codecpar->codec_tag = MKTAG('h', 'v', 'c', '1');  // Apple's players need it.
  const int32_t* matrix = display_matrix(reader.input().video(), reader.model());
  if (matrix != nullptr && !reader.setup().upright) set_display_matrix(*video_, matrix);
}

std::string Writer::stream_signature() const {
  if (!encoder_ || !can_be_joined_ || !encoder_->pacer().keeps_times() || (muxer_ && !muxer_->writes_file())) return "";
  const AVCodecContext& codec = encoder_->context();
  return fmt::format("{} {}x{} {} {}/{} ", codec.codec->name, codec.width, codec.height,
                     av_get_pix_fmt_name(codec.pix_fmt), codec.time_base.num, codec.time_base.den) +
         std::string(codec.extradata, codec.extradata + codec.extradata_size);
}

void Writer::replay_until(double time) {
  while (!replays_.empty() && replayed_until_ < time && muxer_ && encoder_) {
    const auto& [path, bytes] = replays_.front();
    if (!replaying_) replaying_.emplace(path);
    if (replaying_->bytes_read >= bytes) {
      replaying_.reset();
      replays_.pop_front();
      continue;
    }
    const std::optional<JournalReader::Record> record = replaying_->next();
    if (!record) throw Error("{}: the saved work changed while it was being read", path);
    if (!record->packet) continue;
    const AVRational base = encoder_->pacer().stream_base();
    replayed_until_ = static_cast<double>(record->packet->pts) * av_q2d(base);
    ++frames_;
    muxer_->write(*record->packet, base, *video_);
  }
}

void Writer::write(Chunk chunk) {
  for (const PacketPtr& packet : chunk.packets) {
    if (!tracks_) break;
    // The replayed video keeps pace with the other tracks, or the muxer could not interleave them.
    if (!replays_.empty()) replay_until(tracks_->seconds_of(*packet));
    tracks_->write(*packet);
  }
  if (chunk.frame) encode(std::move(chunk.frame));
}

void Writer::encode(FramePtr frame) {
  if (!encoder_) return;
  replay_until(INFINITY);
  frames_ += frame ? 1 : 0;
  if (frame && journal_ != nullptr) journal_->expect(frame->pts);
  encoder_->encode(std::move(frame), [&](AVPacket& packet) {
    if (images_) return images_->write({reinterpret_cast<const char*>(packet.data), static_cast<size_t>(packet.size)});
    if (journal_ != nullptr && !journal_->add(packet)) throw Error("{}: cannot write: {}", path_, system_error_text());
    if (muxer_) muxer_->write(packet, encoder_->pacer().stream_base(), *video_);
  });
}

std::string Writer::complete() {
  encode(nullptr);
  if (tracks_) tracks_->finish();
  if (muxer_) return muxer_->complete();
  return images_ ? images_->complete() : "";
}

std::vector<TrackCount> Writer::counts() const {
  if (!muxer_ || !tracks_) return {};
  std::vector<TrackCount> all = tracks_->counts();
  // Where frames are put on another clock, the pacer has said what it repeats or leaves out.
  if (can_be_joined_)
    all.insert(all.begin(), {0, video_->index, AVMEDIA_TYPE_VIDEO, {frames_}, muxer_->tally(video_->index)});
  return all;
}

void Writer::commit() {
  if (muxer_) muxer_->commit();
  if (images_) images_->finish();
}

}  // namespace smashpost::media
