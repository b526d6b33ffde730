#include "media/read/animated_webp.h"

#include <webp/demux.h>

#include <algorithm>
#include <cstring>
#include <numeric>

#include "base/file.h"
#include "base/limits.h"

namespace smashpost::media {

std::unique_ptr<AnimatedWebp> AnimatedWebp::open(const std::string& path, AVFormatContext& input) {
  auto webp = std::make_unique<AnimatedWebp>();
  webp->bytes_ = read_file(path, kMaxDataFileBytes);
  const WebPData data{reinterpret_cast<const uint8_t*>(webp->bytes_.data()), webp->bytes_.size()};
  WebPBitstreamFeatures features{};
  if (WebPGetFeatures(data.bytes, data.size, &features) != VP8_STATUS_OK || features.has_animation == 0) return nullptr;
  try {
    check_frame_size(features.width, features.height);
  } catch (const Error& error) {
    throw Error("{}: {}", path, error.what());
  }
  webp->decoder_ = {WebPAnimDecoderNew(&data, nullptr), WebPAnimDecoderDelete};
  WebPIterator frame{};
  if (!webp->decoder_ || WebPDemuxGetFrame(WebPAnimDecoderGetDemuxer(webp->decoder_.get()), 1, &frame) == 0)
    throw Error("{}: the animation is damaged or cut short", path);
  do {
    webp->lengths_.push_back(frame.duration > 10 ? frame.duration : 100);  // Browsers play it so.
  } while (WebPDemuxNextFrame(&frame) != 0);
  WebPDemuxReleaseIterator(&frame);
  webp->frame_bytes_ = 4 * features.width * features.height;

  std::vector<int> sorted = webp->lengths_;
  std::ranges::sort(sorted);
  AVStream& stream = *input.streams[0];
  stream.codecpar->codec_id = AV_CODEC_ID_RAWVIDEO;
  stream.codecpar->format = features.has_alpha != 0 ? AV_PIX_FMT_RGBA : AV_PIX_FMT_RGB0;
  stream.codecpar->width = features.width;
  stream.codecpar->height = features.height;
  stream.time_base = {1, 1000};
  stream.r_frame_rate = stream.avg_frame_rate = av_div_q({1000, 1}, {sorted[(sorted.size() - 1) / 2], 1});
  input.duration = 1000 * std::accumulate(sorted.begin(), sorted.end(), int64_t{0});
  input.duration_estimation_method = AVFMT_DURATION_FROM_PTS;
  return webp;
}

PacketPtr AnimatedWebp::read() {
  uint8_t* pixels = nullptr;
  int end = 0;
  if (has_ended() || WebPAnimDecoderGetNext(decoder_.get(), &pixels, &end) == 0) return nullptr;
  PacketPtr packet = new_packet();
  check(av_new_packet(packet.get(), frame_bytes_), "WebP");
  std::memcpy(packet->data, pixels, frame_bytes_);
  packet->pts = packet->dts = time_;
  packet->duration = lengths_[next_++];
  packet->flags = AV_PKT_FLAG_KEY;
  time_ += packet->duration;
  return packet;
}

}  // namespace smashpost::media
