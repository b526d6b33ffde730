#include "media/write/side_tracks.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <span>

#include "base/error.h"
#include "base/text.h"
#include "media/ass_times.h"
#include "media/write/chapters.h"
#include "media/write/speakers.h"
#include "media/write/tags.h"

namespace smashpost::media {
namespace {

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

std::string describe(const AVStream& stream) {
  const char* type = av_get_media_type_string(stream.codecpar->codec_type);
  const AVDictionaryEntry* title = av_dict_get(stream.metadata, "title", nullptr, 0);
  if (title == nullptr) title = av_dict_get(stream.metadata, "filename", nullptr, 0);
  return fmt::format("{} track {} ({}{})", type != nullptr ? type : "unknown", stream.index,
                     title != nullptr ? title->value + std::string(", ") : "",
                     avcodec_get_name(stream.codecpar->codec_id));
}

}  // namespace

SideTracks::SideTracks(const VideoReader& reader, const Target& target, Muxer& muxer, int64_t shift,
                       const std::function<void()>& add_video, Log log)
    : to_{target, muxer, reader.input().name(), std::move(log), reader.edits().only_span().speed}, reader_(reader) {
  if (const std::optional<int64_t> bound = reader.sound_bound())
    to_.sound_end = *bound - reader.shift() - at_speed(shift, 1 / to_.speed);
  if (!target.options().is_anonymous()) {
    copy_tags(reader.input().context().metadata, &muxer.context().metadata);
    copy_chapters(reader, muxer.context());
  }
  if (target.is("null")) {
    add_video();
    return;
  }
  std::vector<const AVStream*> kept =
      reader.input().mapped().empty() ? reader.streams() : std::vector<const AVStream*>();
  for (const int index : reader.input().mapped()) kept.push_back(reader.streams().at(index));
  const auto is_video = [&](const AVStream* stream) { return stream->index == reader.input().video().index; };
  if (reader.input().mapped().empty()) std::stable_partition(kept.begin(), kept.end(), is_video);
  for (const AVStream* stream : reader.streams()) known_.insert(stream->index);
  for (const AVStream* stream : kept) {
    if (is_video(stream)) {
      add_video();
      continue;
    }
    const auto output = static_cast<int>(muxer.context().nb_streams);
    const AVMediaType type = stream->codecpar->codec_type;
    if (std::unique_ptr<Track> track = open(*stream)) {
      routes_.push_back(
          {std::move(track),
           av_rescale_q(reader.shift() + at_speed(shift, 1 / to_.speed), kMicroseconds, stream->time_base),
           type == AVMEDIA_TYPE_AUDIO ? 1 : to_.speed,
           stream->time_base,
           {stream->index, output, type},
           stream->codecpar->codec_id});
    }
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
  const bool is_extra = codec.codec_type == AVMEDIA_TYPE_ATTACHMENT || codec.codec_type == AVMEDIA_TYPE_DATA ||
                        (input.disposition & AV_DISPOSITION_ATTACHED_PIC) != 0;
  if (target.options().is_anonymous() && is_extra) return nullptr;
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
  if (changed && !decodes)
    throw Error("{}: this FFmpeg cannot decode {} to change it; leave it out with -map or -an", to_.input_name,
                describe(input));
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

void SideTracks::write(const AVPacket& packet) {
  if (known_.insert(packet.stream_index).second)
    to_.log.warn("{}: track {} is left out: it starts too late in the input to be listed in the output's header",
                 to_.input_name, packet.stream_index);
  for (Route& route : routes_) {
    if (route.count.input != packet.stream_index) continue;
    const PacketPtr own(allocated(av_packet_clone(&packet)));
    if (packet.pts != AV_NOPTS_VALUE) own->pts = at_speed(packet.pts - route.shift, route.speed);
    if (packet.dts != AV_NOPTS_VALUE) own->dts = at_speed(packet.dts - route.shift, route.speed);
    own->duration = at_speed(packet.duration, route.speed);
    if ((packet.flags & AV_PKT_FLAG_DISCARD) == 0) route.count.read.add(*own, route.time_base);
    retime_tags(*own, route.codec, 0, route.speed);
    route.track->write(own.get());
  }
  if (std::ranges::none_of(routes_, [](const Route& route) { return route.track->wants_more(); }))
    reader_.note_sound_is_whole();
}

std::vector<TrackCount> SideTracks::counts() const {
  std::vector<TrackCount> all;
  all.reserve(routes_.size());
  for (const Route& route : routes_) all.emplace_back(route.count).written = to_.muxer.tally(route.count.output);
  return all;
}

void SideTracks::finish() {
  for (const Route& route : routes_) route.track->write(nullptr);
}

}  // namespace smashpost::media
