#include "media/write/side_tracks.h"

extern "C" {
#include <libavutil/timecode.h>
}

#include <algorithm>
#include <cmath>
#include <cstring>
#include <span>

#include "base/error.h"
#include "base/text.h"
#include "media/write/speakers.h"

namespace smashpost::media {
namespace {

void copy_tags(const AVDictionary* from, AVDictionary** to) {
  constexpr std::array kStale{"encoder",      "duration",    "bps",           "number_of_",
                              "_statistics_", "major_brand", "minor_version", "compatible_brands"};
  const AVDictionaryEntry* tag = nullptr;
  while ((tag = av_dict_get(from, "", tag, AV_DICT_IGNORE_SUFFIX)) != nullptr) {
    const std::string key = lower_case(tag->key);
    if (std::none_of(kStale.begin(), kStale.end(), [&](const char* stale) { return key.starts_with(stale); }))
      av_dict_set(to, tag->key, tag->value, 0);
  }
}

/// Returns null for a chapter that the edit list leaves out.
AVChapter* add_chapter(int64_t id, SourceTime start, SourceTime end, const VideoReader& reader,
                       AVFormatContext& output) {
  const EditList edits = reader.edits();
  const auto on_output = [&](SourceTime time) {
    const Duration played = edits.output_time(std::min(time, edits.only_span().until)).time_since_epoch();
    return std::max<int64_t>(as_microseconds(played + reader.output_start()), 0) / 1000;
  };
  if (on_output(end) <= on_output(start) && end > start) return nullptr;
  auto* chapter = static_cast<AVChapter*>(allocated(av_mallocz(sizeof(AVChapter))));
  *chapter = {id, {1, 1000}, on_output(start), on_output(end), nullptr};
  av_dynarray_add(&output.chapters, reinterpret_cast<int*>(&output.nb_chapters), chapter);
  return chapter;
}

void copy_chapters(const VideoReader& reader, AVFormatContext& output) {
  const AVFormatContext& input = reader.input().context();
  for (const AVChapter* from : std::span(input.chapters, input.nb_chapters)) {
    const auto time_of = [&](int64_t stamp) {
      return SourceTime(as_duration(stamp, from->time_base) - as_duration(reader.input().start_time()));
    };
    if (AVChapter* chapter = add_chapter(from->id, time_of(from->start), time_of(from->end), reader, output))
      av_dict_copy(&chapter->metadata, from->metadata, 0);
  }
}

bool has_property(AVCodecID codec, int property) {
  const AVCodecDescriptor* descriptor = avcodec_descriptor_get(codec);
  return descriptor != nullptr && (descriptor->props & property) != 0;
}

bool is_pcm(AVCodecID codec) { return std::string_view(avcodec_get_name(codec)).starts_with("pcm_"); }

/// The encoder for sound that cannot be copied. Lossless sound stays lossless where it can.
const AVCodec* stand_in(const AVCodecParameters& input, const Target& target) {
  const bool lossless = !has_property(input.codec_id, AV_CODEC_PROP_LOSSY);
  if (target.is("avi") || target.is("mxf")) {  // They cannot hide a lossy encoder's delay.
    const bool deep = lossless && std::max(input.bits_per_raw_sample, av_get_bits_per_sample(input.codec_id)) > 16;
    return find_encoder(deep ? "pcm_s24le" : "pcm_s16le");
  }
  const uint64_t speakers = speakers_of(input.ch_layout);
  const bool fits_flac =
      speakers_for(AV_CODEC_ID_ALAC, speakers) != speakers && speakers_for(AV_CODEC_ID_FLAC, speakers) == speakers;
  const AVCodec* encoder = lossless ? first_held(target, {fits_flac ? "flac" : "alac", "alac", "flac"}) : nullptr;
  return encoder != nullptr ? encoder : usual_audio_encoder(target);
}

/// Moves a `timecode` tag on to the first frame that is kept.
void move_timecode(const VideoReader& reader, AVDictionary** tags) {
  const AVDictionaryEntry* tag = av_dict_get(*tags, "timecode", nullptr, 0);
  AVStream& video = reader.input().video();
  if (tag == nullptr || reader.shift() == 0) return;
  const AVRational rate = av_guess_frame_rate(&reader.input().context(), &video, nullptr);
  const int64_t start =
      video.start_time == AV_NOPTS_VALUE ? 0 : av_rescale_q(video.start_time, video.time_base, kMicroseconds);
  const int64_t first = reader.shift() + av_rescale_q(reader.model().pts, reader.time_base(), kMicroseconds);
  AVTimecode timecode{};
  if (av_timecode_init_from_string(&timecode, rate, tag->value, nullptr) < 0) return;
  timecode.flags |= AV_TIMECODE_FLAG_24HOURSMAX;
  std::array<char, AV_TIMECODE_STR_SIZE> text{};
  const auto frames = static_cast<int>(av_rescale_q(first - start, kMicroseconds, av_inv_q(rate)));
  av_dict_set(tags, "timecode", av_timecode_make_string(&timecode, text.data(), frames), 0);
}

std::string describe(const AVStream& stream) {
  const char* type = av_get_media_type_string(stream.codecpar->codec_type);
  const AVDictionaryEntry* title = av_dict_get(stream.metadata, "title", nullptr, 0);
  if (title == nullptr) title = av_dict_get(stream.metadata, "filename", nullptr, 0);
  return fmt::format("{} track {} ({}{})", type != nullptr ? type : "unknown", stream.index,
                     title != nullptr ? title->value + std::string(", ") : "",
                     avcodec_get_name(stream.codecpar->codec_id));
}

}  // namespace

void add_chapters(const std::vector<Chapter>& chapters, const VideoReader& reader, AVFormatContext& output) {
  for (const auto& [start, end, title] : chapters) {
    if (AVChapter* chapter = add_chapter(output.nb_chapters + 1, start, end, reader, output))
      av_dict_set(&chapter->metadata, "title", title.c_str(), 0);
  }
}

void copy_stream_tags(const AVStream& input, AVStream& output, const Target& target) {
  copy_tags(input.metadata, &output.metadata);
  output.disposition = input.disposition;
  // Players and editors take an MP4 track's name from its handler.
  const AVDictionaryEntry* title = av_dict_get(input.metadata, "title", nullptr, 0);
  if (title != nullptr && target.is_mp4_family()) av_dict_set(&output.metadata, "handler_name", title->value, 0);
}

SideTracks::SideTracks(const VideoReader& reader, const Target& target, Muxer& muxer, int64_t shift, Log log)
    : to_{target, muxer, reader.input().name(), std::move(log), reader.edits().only_span().speed}, reader_(reader) {
  if (const std::optional<int64_t> bound = reader.sound_bound())
    to_.sound_end = at_speed(*bound - reader.shift(), to_.speed) - shift;
  const AVFormatContext& input = reader.input().context();
  copy_tags(input.metadata, &muxer.context().metadata);
  move_timecode(reader, &muxer.context().metadata);
  move_timecode(reader, &muxer.context().streams[0]->metadata);
  copy_chapters(reader, muxer.context());
  if (target.is("null")) return;
  std::vector<const AVStream*> kept =
      reader.input().mapped().empty() ? reader.streams() : std::vector<const AVStream*>();
  for (const int index : reader.input().mapped()) kept.push_back(reader.streams().at(index));
  for (const AVStream* stream : reader.streams()) routes_.try_emplace(stream->index);
  for (const AVStream* stream : kept) {
    if (stream->index == reader.input().video().index) continue;
    const auto output = static_cast<int>(muxer.context().nb_streams);
    const AVMediaType type = stream->codecpar->codec_type;
    routes_[stream->index] = {
        open(*stream),
        av_rescale_q(reader.shift() + at_speed(shift, 1 / to_.speed), kMicroseconds, stream->time_base),
        type == AVMEDIA_TYPE_AUDIO ? 1 : to_.speed,
        stream->time_base,
        {stream->index, output, type}};
  }
}

AVStream& SideTracks::add_stream(const AVStream& input) {
  AVStream& output = to_.muxer.add_stream();
  copy_stream_tags(input, output, to_.target);
  return output;
}

void SideTracks::leave_out(const AVStream& input) const {
  const bool cover = (input.disposition & AV_DISPOSITION_ATTACHED_PIC) != 0;
  to_.log.warn("{}: {}{} is left out: {} cannot hold it", to_.input_name, cover ? "the cover art in " : "",
               describe(input), to_.target.format().name);
}

std::unique_ptr<Track> SideTracks::open(const AVStream& input) {
  const Target& target = to_.target;
  const AVCodecParameters& codec = *input.codecpar;
  if (codec.codec_type == AVMEDIA_TYPE_AUDIO) return target.options().no_audio ? nullptr : open_sound(input);
  // These are MP4's own forms of what is carried as chapters and as a tag.
  if (codec.codec_id == AV_CODEC_ID_BIN_DATA && to_.muxer.context().nb_chapters > 0) return nullptr;
  if (codec.codec_tag == MKTAG('t', 'm', 'c', 'd') &&
      (target.is_mp4_family() || target.is("matroska") || target.is("mxf")))
    return nullptr;
  if ((input.disposition & AV_DISPOSITION_ATTACHED_PIC) != 0) {
    keep_cover(input);
    return nullptr;
  }
  const bool copied = codec.codec_type == AVMEDIA_TYPE_ATTACHMENT
                          ? target.is("matroska")
                          : codec.codec_type != AVMEDIA_TYPE_DATA && target.holds(codec.codec_id);
  if (copied) return copy_track(input, add_stream(input), to_.muxer);
  const bool text =
      has_property(codec.codec_id, AV_CODEC_PROP_TEXT_SUB) && avcodec_find_decoder(codec.codec_id) != nullptr;
  const AVCodec* encoder = text ? first_held(target, {"mov_text", "ass", "webvtt"}) : nullptr;
  if (encoder == nullptr) {
    leave_out(input);
    return nullptr;
  }
  to_.log.info("{}: {} is converted to {}: {} cannot hold it", to_.input_name, describe(input), encoder->name,
               target.format().name);
  return convert_subtitles(input, *encoder, add_stream(input), to_.muxer, to_.input_name);
}

std::unique_ptr<Track> SideTracks::open_sound(const AVStream& input) {
  const Target& target = to_.target;
  const AVCodecParameters& codec = *input.codecpar;
  if (codec.sample_rate <= 0) {
    to_.log.warn("{}: {} is left out: it holds no sound", to_.input_name, describe(input));
    return nullptr;
  }
  const AVCodec* encoder = target.audio_encoder();
  if (encoder != nullptr && !target.holds(encoder->id))
    throw UsageError("-c:a {}: {} cannot hold it", target.options().audio_codec, target.format().name);
  const bool held = target.holds(codec.codec_id);
  const bool decodes = avcodec_find_decoder(codec.codec_id) != nullptr;
  const bool changed = to_.speed != 1 || !target.options().audio_filters.empty();
  if (changed && target.options().audio_codec == "copy")
    throw UsageError("-c:a copy: {} changes the sound, so it must be encoded; leave -c:a out, or add -an",
                     to_.speed != 1 ? "-speed" : "-af");
  if (changed && !decodes) {
    to_.log.warn("{}: {} is left out: this FFmpeg cannot decode it to change it", to_.input_name, describe(input));
    return nullptr;
  }
  if (changed && encoder == nullptr) {
    const bool same = held && !target.counts_frames() && !has_property(codec.codec_id, AV_CODEC_PROP_LOSSY);
    encoder = same ? avcodec_find_encoder(codec.codec_id) : nullptr;
    if (encoder == nullptr) encoder = stand_in(codec, target);
  }
  // Encoding PCM as itself changes no sample, and fills its gaps exactly.
  if (encoder == nullptr && held && is_pcm(codec.codec_id) && target.counts_samples())
    encoder = avcodec_find_encoder(codec.codec_id);
  const bool copied = encoder == nullptr && held && !changed &&
                      (!target.counts_frames() || target.options().audio_codec == "copy" || !decodes);
  const bool stands_in = encoder == nullptr && !copied;
  if (stands_in && decodes) encoder = stand_in(codec, target);
  if ((encoder == nullptr && !copied) || (target.is("flv") && ++sound_tracks_ > 1)) {
    leave_out(input);
    return nullptr;
  }
  if (stands_in) {
    to_.log.info("{}: {} is converted to {}: {} cannot {}", to_.input_name, describe(input), encoder->name,
                 target.format().name, held ? "keep it in step" : "hold it");
  }
  AVStream& output = add_stream(input);
  return copied ? copy_sound(input, output, to_) : convert_audio(input, *encoder, output, to_);
}

void SideTracks::keep_cover(const AVStream& input) {
  const AVCodecID codec = input.codecpar->codec_id;
  const AVPacket& picture = input.attached_pic;
  const bool png = codec == AV_CODEC_ID_PNG;
  const bool usual = png || codec == AV_CODEC_ID_MJPEG;
  const bool attached =
      to_.target.is("matroska") && (usual || av_dict_get(input.metadata, "mimetype", nullptr, 0) != nullptr);
  const bool in_mp4 = usual && to_.target.is_mp4_family() && !to_.target.is("mov");
  if (!attached && !in_mp4) return leave_out(input);
  AVStream& output = add_stream(input);
  AVCodecParameters& stored = *output.codecpar;
  if (in_mp4) {
    check(avcodec_parameters_copy(&stored, input.codecpar), "copy the cover art");
    stored.codec_tag = 0;
    output.time_base = input.time_base;
    covers_.emplace_back(allocated(av_packet_clone(&picture)), &output);
    return;
  }
  output.disposition = 0;
  stored.codec_type = AVMEDIA_TYPE_ATTACHMENT;
  stored.codec_id = codec;
  stored.extradata = static_cast<uint8_t*>(allocated(av_mallocz(picture.size + AV_INPUT_BUFFER_PADDING_SIZE)));
  stored.extradata_size = picture.size;
  std::memcpy(stored.extradata, picture.data, picture.size);
  av_dict_set(&output.metadata, "filename", png ? "cover.png" : "cover.jpg", AV_DICT_DONT_OVERWRITE);
  av_dict_set(&output.metadata, "mimetype", png ? "image/png" : "image/jpeg", AV_DICT_DONT_OVERWRITE);
}

void SideTracks::start() {
  for (auto& [packet, stream] : covers_) {
    packet->pts = packet->dts = 0;
    to_.muxer.write(*packet, stream->time_base, *stream);
  }
}

void SideTracks::write(AVPacket& packet) {
  const auto [entry, is_new] = routes_.try_emplace(packet.stream_index);
  if (is_new)
    to_.log.warn("{}: track {} is left out: it starts too late in the input to be listed in the output's header",
                 to_.input_name, packet.stream_index);
  Route& route = entry->second;
  if (!route.track) return;
  if (packet.pts != AV_NOPTS_VALUE) packet.pts = at_speed(packet.pts - route.shift, route.speed);
  if (packet.dts != AV_NOPTS_VALUE) packet.dts = at_speed(packet.dts - route.shift, route.speed);
  packet.duration = at_speed(packet.duration, route.speed);
  if ((packet.flags & AV_PKT_FLAG_DISCARD) == 0) route.count.read.add(packet, route.time_base);
  route.track->write(&packet);
  const auto wants_more = [](const auto& other) { return other.second.track && other.second.track->wants_more(); };
  if (std::ranges::none_of(routes_, wants_more)) reader_.note_sound_is_whole();
}

double SideTracks::seconds_of(const AVPacket& packet) const {
  const auto route = routes_.find(packet.stream_index);
  if (route == routes_.end() || !route->second.track || packet.pts == AV_NOPTS_VALUE) return -INFINITY;
  return static_cast<double>(packet.pts - route->second.shift) * av_q2d(route->second.time_base) / to_.speed;
}

std::vector<TrackCount> SideTracks::counts() const {
  std::vector<TrackCount> all;
  for (const auto& [index, route] : routes_) {
    if (route.track) all.emplace_back(route.count).written = to_.muxer.tally(route.count.output);
  }
  return all;
}

void SideTracks::finish() {
  for (auto& [index, route] : routes_) {
    if (route.track) route.track->write(nullptr);
  }
}

}  // namespace smashpost::media
