#include "media/read/input_clock.h"

#include "media/read/input_cache.h"

namespace smashpost::media {
namespace {

/// Ten seconds tell 60 from 59.94 fps beyond doubt. They come from a second opening, so a pipe goes without.
std::vector<int64_t> first_timestamps(const std::string& path, const Demuxer& input, AVRational rate,
                                      const ReaderSetup& setup) {
  constexpr size_t kMostPackets = 600;
  constexpr int64_t kMostBytes = int64_t{128} << 20;
  std::vector<int64_t> times;
  if (input.is_pipe() || av_cmp_q(input.video().time_base, av_inv_q(rate)) == 0) return times;
  const std::shared_ptr<InputCache> cache = InputCache::of(path, setup.options);
  if (const auto known = cache->with_facts([](const InputCache::Facts& facts) { return facts.first_timestamps; }))
    return *known;
  Demuxer again(path, setup.options, setup.stop);
  for (int64_t bytes = 0; times.size() < kMostPackets && bytes < kMostBytes;) {
    const PacketPtr packet = again.read();
    if (!packet) break;
    bytes += packet->size;
    if (packet->stream_index == again.video().index && packet->pts != AV_NOPTS_VALUE) times.push_back(packet->pts);
  }
  if (!again.is_stopped()) cache->with_facts([&](InputCache::Facts& facts) { facts.first_timestamps = times; });
  return times;
}

}  // namespace

FrameClock clock_for(const std::string& path, const Demuxer& input, const ReaderSetup& setup) {
  const AVRational rate = av_guess_frame_rate(&input.context(), &input.video(), nullptr);
  const AVRational mean = input.video().avg_frame_rate;
  // FFmpeg guesses from the first frames alone, but MP4's index gives the true mean.
  if (input.is("mov") && mean.num > 0 && rate.num > 0 && av_q2d(mean) > 1.1 * av_q2d(rate))
    return FrameClock::varying(input.video().time_base, mean);
  const AVRational declared = rate.num > 0 ? rate : mean;
  return {input.video().time_base, declared, first_timestamps(path, input, declared, setup), setup.evens_jitter};
}

}  // namespace smashpost::media
