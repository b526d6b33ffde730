#include "media/read/late_tracks.h"

#include <algorithm>

#include "media/read/decoder.h"
#include "media/read/input_cache.h"

namespace smashpost::media {
namespace {

bool is_sound(const AVStream* stream) { return stream->codecpar->codec_type == AVMEDIA_TYPE_AUDIO; }
bool is_unheard(const AVStream* stream) {
  return is_sound(stream) && (stream->codecpar->sample_rate <= 0 || stream->codecpar->format < 0);
}

/// Fills in the stream's parameters if `packet` decodes.
void listen(AVStream& stream, const AVPacket& packet, const std::string& name) {
  if (avcodec_find_decoder(stream.codecpar->codec_id) == nullptr) return;
  Decoder decoder(stream, 1, name);
  decoder.send(&packet);
  if (decoder.receive()) check(avcodec_parameters_from_context(stream.codecpar, &decoder.context()), name);
}

}  // namespace

LateTracks::LateTracks(const std::string& path, const Demuxer& input, const InputOptions& options,
                       const std::stop_token& stop)
    : streams_(input.context().streams, input.context().streams + input.context().nb_streams) {
  const auto complete = [&] {
    return std::ranges::any_of(streams_, is_sound) && std::ranges::none_of(streams_, is_unheard);
  };
  const bool streamed = input.has_free_clock() || std::string_view(input.context().iformat->name) == "flv";
  if (!streamed || input.is_pipe() || complete()) return;
  const std::shared_ptr<InputCache> cache = InputCache::of(path, options);
  if (cache->with_facts([](const InputCache::Facts& facts) { return facts.is_silent; })) return;
  ahead_ = std::make_unique<Demuxer>(path, options, stop);
  while (const PacketPtr packet = ahead_->read()) {
    const AVFormatContext& context = ahead_->context();
    streams_.assign(context.streams, context.streams + context.nb_streams);
    AVStream& stream = *context.streams[packet->stream_index];
    if (is_unheard(&stream)) listen(stream, *packet, input.name());
    if (complete()) break;
  }
  const bool is_silent = !ahead_->is_stopped() && streams_.size() == input.context().nb_streams &&
                         std::ranges::none_of(streams_, is_sound);
  cache->with_facts([&](InputCache::Facts& facts) { facts.is_silent = is_silent; });
}

}  // namespace smashpost::media
