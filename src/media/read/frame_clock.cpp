#include "media/read/frame_clock.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>
#include <utility>

namespace smashpost::media {
namespace {

constexpr double kTolerance = 0.00101;  // Seconds: two roundings to the millisecond.
constexpr double kMostJitter = 0.35;    // This is a share of a frame.

/// The standard rates and the declared one, likeliest first. Containers garble 60000/1001 into 19001/317 and such.
std::vector<AVRational> candidate_rates(AVRational declared) {
  std::vector<AVRational> rates;
  for (const int whole : {24, 25, 30, 48, 50, 60, 90, 100, 120, 144, 240}) rates.push_back({whole, 1});
  for (const int whole : {24, 30, 48, 60, 120}) rates.push_back({whole * 1000, 1001});
  const auto distance = [&](AVRational rate) { return std::abs(av_q2d(rate) / av_q2d(declared) - 1); };
  std::sort(rates.begin(), rates.end(), [&](AVRational a, AVRational b) { return distance(a) < distance(b); });
  rates.insert(rates.begin() + (distance(rates.front()) < 2e-4 ? 1 : 0), declared);
  return rates;
}

/// Whether the sorted times lie on the rate's grid, most of them one frame apart.
bool fits(const std::vector<int64_t>& times, AVRational time_base, AVRational rate) {
  double early = 0;
  double late = 0;
  size_t single_steps = 0;
  double previous = 0;
  for (const int64_t time : times) {
    const double frames = static_cast<double>(time - times.front()) * av_q2d(time_base) * av_q2d(rate);
    const double whole = std::round(frames);
    early = std::min(early, frames - whole);
    late = std::max(late, frames - whole);
    single_steps += static_cast<size_t>(whole - std::exchange(previous, whole) == 1);
  }
  return (late - early) / av_q2d(rate) <= kTolerance && single_steps * 2 + 1 >= times.size();
}

/// Returns how many seconds after the first of the sorted times the rate's grid lies, if they are only its steps with
/// some jitter.
std::optional<double> phase_under_jitter(const std::vector<int64_t>& times, AVRational time_base, AVRational rate) {
  constexpr size_t kFewestTimes = 8;
  const auto frames_at = [&](int64_t time) {
    return static_cast<double>(time - times.front()) * av_q2d(time_base) * av_q2d(rate);
  };
  std::complex<double> sum;
  for (const int64_t time : times) sum += std::polar(1.0, 2 * std::numbers::pi * frames_at(time));
  const double phase = std::arg(sum) / (2 * std::numbers::pi);
  size_t single_steps = 0;
  double previous = -1;
  for (const int64_t time : times) {
    const double whole = std::round(frames_at(time) - phase);
    if (std::abs(frames_at(time) - phase - whole) > kMostJitter || whole <= previous) return std::nullopt;
    single_steps += whole == previous + 1 ? 1 : 0;
    previous = whole;
  }
  if (times.size() < kFewestTimes || 10 * single_steps < 9 * times.size()) return std::nullopt;
  return phase / av_q2d(rate);
}

}  // namespace

FrameClock::FrameClock(AVRational time_base, AVRational declared_rate, std::vector<int64_t> sample, bool evens_jitter)
    : stream_base_(time_base),
      time_base_(time_base),
      rate_(declared_rate.num > 0 && declared_rate.den > 0 ? declared_rate : AVRational{25, 1}) {
  constexpr int64_t kFinestBase = 10'000'000;
  std::sort(sample.begin(), sample.end());
  std::vector<AVRational> rates = candidate_rates(rate_);
  auto found = std::ranges::find_if(rates, [&](AVRational rate) { return fits(sample, time_base, rate); });
  if (found == rates.end() && sample.back() > sample.front()) {
    // A stream that varies may declare the rate of its slowest part.
    const double mean = static_cast<double>(sample.size() - 1) / static_cast<double>(sample.back() - sample.front()) /
                        av_q2d(time_base);
    if (mean > 1.1 * av_q2d(rate_)) rate_ = av_d2q(mean, 60'000);
    rates = candidate_rates(rate_);
    found = std::ranges::find_if(
        rates, [&](AVRational rate) { return evens_jitter && phase_under_jitter(sample, time_base, rate); });
    if (found != rates.end()) phase_ = phase_under_jitter(sample, time_base, *found);
  }
  if (found != rates.end()) {
    const int64_t ticks = std::lcm<int64_t>(time_base.den, found->num);
    rate_ = *found;
    constant_ = true;
    time_base_ = {
        1, static_cast<int>(ticks <= kFinestBase ? ticks : std::max<int64_t>(kFinestBase / rate_.num, 1) * rate_.num)};
  }
  if (!sample.empty()) first_ = av_rescale_q(sample.front(), stream_base_, time_base_);
}

FrameClock FrameClock::varying(AVRational time_base, AVRational mean) {
  FrameClock clock(time_base, mean, {});
  clock.time_base_ = time_base;
  clock.constant_ = false;
  av_reduce(&clock.rate_.num, &clock.rate_.den, clock.rate_.num, clock.rate_.den, 60'000);
  return clock;
}

int64_t FrameClock::next(int64_t timestamp) {
  const int64_t step = std::max<int64_t>(av_rescale_q(1, av_inv_q(rate_), time_base_), 1);
  const int64_t following = last_ == AV_NOPTS_VALUE ? 0 : last_ + step;
  int64_t time = timestamp == AV_NOPTS_VALUE ? following : av_rescale_q(timestamp, stream_base_, time_base_);
  const auto snapped = [&](int64_t origin) { return origin + av_rescale(time - origin, 1, step) * step; };
  const auto fits_from = [&](int64_t origin) {
    return static_cast<double>(std::abs(snapped(origin) - time)) * av_q2d(time_base_) <= kTolerance;
  };
  // After a seek, the steps are still counted from the stream's first frame, so that times are those of a whole run.
  if (origin_ == AV_NOPTS_VALUE) origin_ = first_ != AV_NOPTS_VALUE && fits_from(first_) ? first_ : time;
  if (phase_) {
    const double frames =
        (static_cast<double>(time - first_) - *phase_ / av_q2d(time_base_)) / static_cast<double>(step);
    if (std::abs(frames - std::round(frames)) <= kMostJitter) time = first_ + std::llround(frames) * step;
  } else {
    constant_ = constant_ && fits_from(origin_);
    if (constant_) time = snapped(origin_);
  }
  last_ = last_ == AV_NOPTS_VALUE ? time : std::max(time, last_ + 1);
  return last_;
}

}  // namespace smashpost::media
