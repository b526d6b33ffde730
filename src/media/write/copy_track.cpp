#include "media/write/track.h"

namespace smashpost::media {
namespace {

class CopyTrack final : public Track {
 public:
  CopyTrack(const AVStream& input, AVStream& output, Muxer& muxer)
      : time_base_(input.time_base), output_(output), muxer_(muxer) {
    AVCodecParameters& codec = *output.codecpar;
    check(avcodec_parameters_copy(&codec, input.codecpar), "copy a track");
    codec.codec_tag = 0;
    output.time_base = codec.sample_rate > 0 ? AVRational{1, codec.sample_rate} : input.time_base;
  }

  void write(AVPacket* packet) override {
    if (packet == nullptr) return;
    const int rate = output_.codecpar->sample_rate;
    if (rate <= 0 || packet->dts == AV_NOPTS_VALUE) return muxer_.write(*packet, time_base_, output_);
    // Audio packets follow each other to the sample. Where millisecond timestamps allow that, restore it.
    const AVRational samples{1, rate};
    int64_t length = av_get_audio_frame_duration2(output_.codecpar, packet->size);
    if (length == 0) length = output_.codecpar->frame_size;
    if (length == 0) length = av_rescale_q(packet->duration, time_base_, samples);
    int64_t time = av_rescale_q(packet->dts, time_base_, samples);
    if (next_ != AV_NOPTS_VALUE && std::abs(time - next_) <= av_rescale_q(1, time_base_, samples)) time = next_;
    next_ = time + length;
    const int64_t stated = av_rescale_q(packet->duration, time_base_, samples);
    packet->pts = packet->dts = time;
    packet->duration = stated > 0 && stated < length - rate / 1000 ? stated : length;  // The last may be trimmed.
    muxer_.write(*packet, samples, output_);
  }

 private:
  AVRational time_base_;
  AVStream& output_;
  Muxer& muxer_;
  int64_t next_ = AV_NOPTS_VALUE;
};

}  // namespace

std::unique_ptr<Track> copy_track(const AVStream& input, AVStream& output, Muxer& muxer) {
  return std::make_unique<CopyTrack>(input, output, muxer);
}

}  // namespace smashpost::media
