#include "media/write/writer.h"

#include <cstring>
#include <span>
#include "media/write/handover.h"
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

FramePtr Canvas::frame_for(const AVFrame& input, int64_t timestamp, const MappedMemory& memory) const {
  FramePtr frame = pool_.get();
  exchange_for_mapped(*frame, &memory);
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
  Handover::take_back(path_);
  if (target.is_images()) {
    images_.emplace(target.path(), target.options(), setup.overwrite, log);
  } else if (setup.route != Route::kJournalOnly) {
    muxer_.emplace(target, setup.overwrite);
  }
  encoder_.emplace(target, canvas.model(), completed(timing, target, reader), setup.threads, log);
  const bool can_resume = images_ ? images_->is_sequence() : can_be_joined_ && (!muxer_ || muxer_->writes_file());
  if (can_resume && encoder_->pacer().keeps_times()) route_ = setup.route;
  if (!muxer_) return;
  tracks_.emplace(
      reader, target, *muxer_, encoder_->pacer().shift(), [&] { add_video_stream(target, reader, timing); }, log);
  for (AVDictionary** tags : {&muxer_->context().metadata, &video_->metadata}) move_timecode(reader, timing.rate, tags);
  const bool has_own_chapters = reader.input().context().nb_chapters > 0;
  if (!has_own_chapters) add_chapters(setup.chapters, reader, muxer_->context());
  if (target.is_mp4_family()) fill_gaps_between_chapters(muxer_->context(), !has_own_chapters);
  muxer_->start(target.passed(), has_journal());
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

std::string Writer::stream_signature(bool exact) const {
  const AVCodecContext& codec = encoder_.value().context();
  std::string header(codec.extradata, codec.extradata + codec.extradata_size);
  // x265 ends its header with a note of its settings, among them the machine's threads and instruction set.
  constexpr std::string_view kNote("\0\0\1\x4E\1", 5);
  if (!exact && codec.codec_id == AV_CODEC_ID_HEVC) header = header.substr(0, header.find(kNote));
  return fmt::format("{} {}x{} {} {}/{} ", codec.codec->name, codec.width, codec.height,
                     av_get_pix_fmt_name(codec.pix_fmt), codec.time_base.num, codec.time_base.den) +
         header;
}

std::string Writer::journal_path_for(const Target& target) {
  if (!target.is_images()) return OutputFile::hidden_beside(target.path(), ".smashpost-resume");
  return join_path(ImageFiles::waiting_folder_for(target.path(), target.options()), ImageFiles::kJournalName);
}

void Writer::add_journal(const std::string& path, int64_t frames) {
  journals_.push_back(path);
  frames_ += frames;
  if (images_) images_->resume(static_cast<int>(frames));
}

void Writer::write(Chunk chunk) {
  for (const PacketPtr& packet : chunk.packets) {
    if (tracks_) tracks_->write(*packet);
  }
  if (chunk.frame) encode(std::move(chunk.frame));
}

void Writer::encode(FramePtr frame) {
  if (!encoder_) return;
  frames_ += frame ? 1 : 0;
  if (frame && journal_ != nullptr) journal_->expect(frame->pts);
  encoder_->encode(std::move(frame), [&](AVPacket& packet) {
    if (images_) {
      images_->write({reinterpret_cast<const char*>(packet.data), static_cast<size_t>(packet.size)});
      packet.size = 0;  // The journal needs only its time.
    }
    if (journal_ != nullptr && !journal_->add(packet)) throw Error("{}: cannot write: {}", path_, system_error_text());
    if (muxer_ && !has_journal()) muxer_->write(packet, encoder_->pacer().stream_base(), *video_);
  });
}

void Writer::write_journals(const std::function<void()>& check_stop) {
  Muxer& muxer = muxer_.value();
  const AVRational base = encoder_.value().pacer().stream_base();
  int64_t total = 0;
  for (const std::string& path : journals_) total += platform::info_of(path).value_or(platform::FileInfo()).size;
  std::optional<Handover> handover;
  // The unfinished file of an output that is a link lies elsewhere than its other hidden files.
  if (muxer.start_releasing(frames_) && !platform::is_link(path_))
    handover.emplace(path_, muxer.working_path(), muxer.flush(), total);
  for (const std::string& path : journals_) {
    JournalReader reader(path);
    if (handover) handover->start_journal(path);
    for (std::optional<JournalReader::Record> record; (record = reader.next()) && record->packet;) {
      check_stop();
      AVPacket& packet = *record->packet;
      muxer.release_until(static_cast<double>(packet.dts != AV_NOPTS_VALUE ? packet.dts : packet.pts) * av_q2d(base));
      if (handover) handover->note(record->place, packet.size);
      muxer.write(packet, base, *video_);
      if (handover && handover->is_due(muxer.bytes_so_far())) handover->release(muxer.flush());
    }
    if (reader.damaged) throw Error("{}: the saved work changed while it was being read; run the job again", path_);
  }
}

std::string Writer::complete(const std::function<void()>& check_stop) {
  encode(nullptr);
  if (tracks_) tracks_->finish();
  if (muxer_ && has_journal()) write_journals(check_stop);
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
  if (muxer_) {
    muxer_->commit();
    Handover::forget(path_);
  }
  if (images_) images_->finish();
}

}  // namespace smashpost::media
