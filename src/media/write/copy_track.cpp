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
    output.time_base = input.time_base;
  }

  void write(AVPacket* packet) override {
    if (packet != nullptr) muxer_.write(*packet, time_base_, output_);
  }

 private:
  AVRational time_base_;
  AVStream& output_;
  Muxer& muxer_;
};

}  // namespace

std::unique_ptr<Track> copy_track(const AVStream& input, AVStream& output, Muxer& muxer) {
  return std::make_unique<CopyTrack>(input, output, muxer);
}

}  // namespace smashpost::media
