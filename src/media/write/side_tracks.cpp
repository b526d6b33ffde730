#include "media/write/side_tracks.h"

#include <algorithm>

#include "base/error.h"
#include "base/text.h"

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

void copy_chapters(const VideoReader& reader, AVFormatContext& output) {
  const AVFormatContext& input = reader.input().context();
  for (unsigned i = 0; i < input.nb_chapters; ++i) {
    const AVChapter& from = *input.chapters[i];
    const auto on_output = [&](int64_t time) {
      return std::clamp<int64_t>(av_rescale_q(time, from.time_base, kMicroseconds) - reader.shift(), 0, reader.end()) /
             1000;
    };
    if (on_output(from.end) <= on_output(from.start) && from.end > from.start) continue;
    auto* chapter = static_cast<AVChapter*>(allocated(av_mallocz(sizeof(AVChapter))));
    *chapter = {from.id, {1, 1000}, on_output(from.start), on_output(from.end), nullptr};
    av_dict_copy(&chapter->metadata, from.metadata, 0);
    av_dynarray_add(&output.chapters, reinterpret_cast<int*>(&output.nb_chapters), chapter);
  }
}

bool has_property(AVCodecID codec, int property) {
  const AVCodecDescriptor* descriptor = avcodec_descriptor_get(codec);
  return descriptor != nullptr && (descriptor->props & property) != 0;
}

/// The encoder for a stream that the container cannot hold. Lossless audio stays lossless where it can.
const AVCodec* stand_in(const AVCodecParameters& input, const Target& target) {
  std::vector<const char*> names;
  if (input.codec_type == AVMEDIA_TYPE_AUDIO) {
    if (!has_property(input.codec_id, AV_CODEC_PROP_LOSSY)) names = {"alac", "flac"};
    names.insert(names.end(), {"aac", "libopus", "pcm_s16le"});
  } else if (has_property(input.codec_id, AV_CODEC_PROP_TEXT_SUB)) {
    names = {"mov_text", "ass", "webvtt"};
  }
  for (const char* name : names) {
    const AVCodec* encoder = find_encoder(name);
    if (encoder != nullptr && target.holds(encoder->id) && avcodec_find_decoder(input.codec_id) != nullptr)
      return encoder;
  }
  return nullptr;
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

void copy_stream_tags(const AVStream& input, AVStream& output, const Target& target) {
  copy_tags(input.metadata, &output.metadata);
  output.disposition = input.disposition;
  // Players and editors take an MP4 track's name from its handler.
  const AVDictionaryEntry* title = av_dict_get(input.metadata, "title", nullptr, 0);
  if (title != nullptr && target.is_mp4_family()) av_dict_set(&output.metadata, "handler_name", title->value, 0);
}

SideTracks::SideTracks(const VideoReader& reader, const Target& target, Muxer& muxer, Log log)
    : name_(reader.input().name()), log_(std::move(log)) {
  const AVFormatContext& input = reader.input().context();
  copy_tags(input.metadata, &muxer.context().metadata);
  copy_chapters(reader, muxer.context());
  if (target.is("null")) return;
  for (const AVStream* entry : reader.streams()) {
    const AVStream& stream = *entry;
    if (stream.index == reader.input().video().index) continue;
    routes_[stream.index] = {open(stream, target, muxer),
                             av_rescale_q(reader.shift(), kMicroseconds, stream.time_base)};
  }
}

std::unique_ptr<Track> SideTracks::open(const AVStream& input, const Target& target, Muxer& muxer) {
  const AVCodecParameters& codec = *input.codecpar;
  const bool audio = codec.codec_type == AVMEDIA_TYPE_AUDIO;
  const bool chapter_text =
      codec.codec_id == AV_CODEC_ID_BIN_DATA && muxer.context().nb_chapters > 0;  // MP4's own form of them.
  if ((audio && target.options().no_audio) || chapter_text) return nullptr;
  if (audio && codec.sample_rate <= 0) {
    log_.warn("{}: {} is left out: it holds no sound", name_, describe(input));
    return nullptr;
  }
  const std::string& asked = audio ? target.options().audio_codec : "";
  const AVCodec* encoder = asked.empty() || asked == "copy" ? nullptr : find_encoder(asked);
  if (encoder != nullptr && !target.holds(encoder->id))
    throw UsageError("-c:a {}: {} cannot hold it", asked, target.format().name);
  const bool copied = codec.codec_type == AVMEDIA_TYPE_ATTACHMENT
                          ? target.is("matroska")
                          : codec.codec_type != AVMEDIA_TYPE_DATA && target.holds(codec.codec_id);
  if (encoder == nullptr && !copied) {
    encoder = stand_in(codec, target);
    if (encoder == nullptr) {
      log_.warn("{}: {} is left out: {} cannot hold it", name_, describe(input), target.format().name);
      return nullptr;
    }
    log_.info("{}: {} is converted to {}: {} cannot hold it", name_, describe(input), encoder->name,
              target.format().name);
  }
  AVStream& output = muxer.add_stream();
  copy_stream_tags(input, output, target);
  if (encoder == nullptr) return copy_track(input, output, muxer);
  return audio ? convert_audio(input, *encoder, output, muxer, name_)
               : convert_subtitles(input, *encoder, output, muxer, name_);
}

void SideTracks::write(AVPacket& packet) {
  const auto [entry, is_new] = routes_.try_emplace(packet.stream_index);
  if (is_new)
    log_.warn("{}: track {} is left out: it starts too late in the file to be declared", name_, packet.stream_index);
  Route& route = entry->second;
  if (!route.track) return;
  if (packet.pts != AV_NOPTS_VALUE) packet.pts -= route.shift;
  if (packet.dts != AV_NOPTS_VALUE) packet.dts -= route.shift;
  route.track->write(&packet);
}

void SideTracks::finish() {
  for (auto& [index, route] : routes_) {
    if (route.track) route.track->write(nullptr);
  }
}

}  // namespace smashpost::media
