#include "media/read/decoder.h"
#include "media/write/track.h"

namespace smashpost::media {
namespace {

class SubtitleTrack final : public Track {
 public:
  SubtitleTrack(const AVStream& input, const AVCodec& codec, AVStream& output, Muxer& muxer, const std::string& name)
      : failure_(fmt::format("{}: cannot convert subtitle track {} to {}", name, input.index, codec.name)),
        time_base_(input.time_base),
        decoder_(input, 1, name),
        encoder_(allocated(avcodec_alloc_context3(&codec))),
        output_(output),
        muxer_(muxer) {
    const AVCodecContext& decoded = decoder_.context();
    encoder_->subtitle_header = static_cast<uint8_t*>(allocated(av_mallocz(decoded.subtitle_header_size + 1)));
    encoder_->subtitle_header_size = decoded.subtitle_header_size;
    std::copy_n(decoded.subtitle_header, decoded.subtitle_header_size, encoder_->subtitle_header);
    encoder_->time_base = output.time_base = {1, 1000};
    check(avcodec_open2(encoder_.get(), &codec, nullptr), failure_);
    check(avcodec_parameters_from_context(output.codecpar, encoder_.get()), failure_);
  }

  void write(AVPacket* packet) override {
    constexpr int kLongestCue = 1 << 16;
    AVSubtitle cue{};
    int decoded = 0;
    if (packet == nullptr || avcodec_decode_subtitle2(&decoder_.context(), &cue, &decoded, packet) < 0 || decoded == 0)
      return;
    const std::unique_ptr<AVSubtitle, void (*)(AVSubtitle*)> owner(&cue, avsubtitle_free);
    if (cue.num_rects == 0) return;
    const PacketPtr encoded = new_packet();
    check(av_new_packet(encoded.get(), kLongestCue), failure_);
    av_shrink_packet(encoded.get(),
                     check(avcodec_encode_subtitle(encoder_.get(), encoded->data, encoded->size, &cue), failure_));
    encoded->pts = encoded->dts = packet->pts;
    encoded->duration = packet->duration;
    muxer_.write(*encoded, time_base_, output_);
  }

 private:
  std::string failure_;
  AVRational time_base_;
  Decoder decoder_;
  CodecPtr encoder_;
  AVStream& output_;
  Muxer& muxer_;
};

}  // namespace

std::unique_ptr<Track> convert_subtitles(const AVStream& input, const AVCodec& encoder, AVStream& output, Muxer& muxer,
                                         const std::string& name) {
  return std::make_unique<SubtitleTrack>(input, encoder, output, muxer, name);
}

}  // namespace smashpost::media
