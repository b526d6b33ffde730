#include "jobs/output_clock.h"

#include <cmath>
#include <numeric>

namespace smashpost {

OutputClock::OutputClock(const Footage& footage, const RetimeSettings& settings, bool as_whole_run)
    : start_(footage.reader().output_start()) {
  const media::VideoReader& reader = footage.reader();
  timing_ = {.time_base = reader.time_base(),
             .rate = reader.rate(),
             .constant = reader.constant_rate(),
             .first_frame = reader.model().pts};
  const std::optional<Rate> rate = settings.output_rate({reader.rate().num, reader.rate().den});
  if (!rate) return;

  const double first = static_cast<double>(reader.model().pts) * av_q2d(reader.time_base()) / settings.speed;
  const int64_t whole_shift = reader.input().has_free_clock() ? reader.input().start_time() : 0;
  double origin = as_whole_run ? static_cast<double>(whole_shift - reader.shift()) / media::kSecond : 0;
  if (settings.makes_frames()) {
    // The output's frames are counted from the source's first, so that as many as can be fall on the source's own.
    const double played = as_whole_run ? reader.source_seconds(reader.model()) - reader.video_start() : 0;
    origin = first - played / settings.speed;
  }
  // The time base holds both the rate's steps and, to the millisecond at least, the origin.
  constexpr int64_t kFinestBase = 10'000'000;
  const int64_t fine = std::lcm<int64_t>(rate->frames, 1000);
  const int64_t ticks = fine <= kFinestBase ? fine : rate->frames;
  timing_.time_base = origin == 0 ? AVRational{rate->seconds, rate->frames} : AVRational{1, static_cast<int>(ticks)};
  timing_.rate = {rate->frames, rate->seconds};
  timing_.constant = true;
  step_ = av_rescale_q(1, av_inv_q(timing_.rate), timing_.time_base);
  origin_ = std::llround(origin / av_q2d(timing_.time_base));
  const double slots = (first - origin) * rate->value();
  const double slot = settings.makes_frames() ? std::ceil(slots - 0.01) : std::floor(slots + 0.5 + 1e-6);
  timing_.first_frame = origin_ + step_ * static_cast<int64_t>(slot);
}

}  // namespace smashpost
