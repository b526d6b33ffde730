#include "media/read/length.h"

#include <algorithm>

#include "media/read/demuxer.h"

namespace smashpost::media {

int64_t length_of(const std::string& path, const InputOptions& options, const std::stop_token& stop) {
  Demuxer input(path, options, stop);
  const AVFormatContext& context = input.context();
  if (context.duration > 0 && context.duration_estimation_method != AVFMT_DURATION_FROM_BITRATE)
    return context.duration;
  const AVStream& video = input.video();
  int64_t end = 0;
  while (const PacketPtr packet = input.read()) {
    if (packet->stream_index != video.index) continue;
    end = std::max(end, (packet->pts != AV_NOPTS_VALUE ? packet->pts : end) + packet->duration);
  }
  return av_rescale_q(end, video.time_base, kMicroseconds) - input.start_time();
}

}  // namespace smashpost::media
