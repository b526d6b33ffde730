#include "engine/interpolator.h"

#include <cmath>

namespace smashpost {

void Interpolator::push(Input input) {
  const double source_time = input.time + input.source_offset;
  input.time /= settings_.speed;
  input.duration /= settings_.speed;
  input.source_offset = source_time - input.time;
  ended_ = false;
  moments_.push(std::move(input));
}

void Interpolator::end() {
  moments_.end();
  ended_ = true;
}

void Interpolator::start_stream() {
  const Input& first = moments_.list.front().input;
  rate_ = settings_.output_rate(Rate::nearest(1 / (first.duration * settings_.speed))).value_or(Rate()).value();
  origin_ = given_origin_.value_or(first.time);
  // Containers round times to the millisecond.
  slack_ = std::min({0.0011 / settings_.speed, 0.3 / rate_, 0.3 * first.duration});
  next_slot_ = slot_at(first.time);
}

int64_t Interpolator::slot_at(double time) const {
  return static_cast<int64_t>(std::ceil((time - slack_ - origin_) * rate_));
}

FrameMaker::Exposure Interpolator::exposure_round(double time) const {
  const double duration = moments_.list.front().input.duration;
  const double half = settings_.open_seconds(rate_, duration) / 2;
  return {time - half, time + half};
}

std::optional<Input> Interpolator::pull(const Look& look) {
  std::deque<Moment>& list = moments_.list;
  while (!list.empty()) {
    if (!next_slot_) start_stream();
    const int64_t slot = next_slot_.value_or(0);
    const double time = origin_ + static_cast<double>(slot) / rate_;
    const FrameMaker::Exposure exposure = exposure_round(time);
    while (list.size() > 1 && !list[1].starts_stream && list[1].input.time <= exposure.from + slack_) list.pop_front();
    size_t count = 1;
    const auto covers = [&] { return list[count - 1].input.time >= exposure.until - slack_; };
    while (!covers() && count < list.size() && !list[count].starts_stream) ++count;
    if (!covers() && count == list.size() && !ended_) break;
    const Input& last = list[count - 1].input;
    // The last frame lasts as long as any other. A stream that is too short for any slot still gets one.
    if (!covers() && slot >= slot_at(last.time + last.duration) && gave_any_) {
      list.erase(list.begin(), list.begin() + static_cast<ptrdiff_t>(count));
      next_slot_.reset();
      gave_any_ = false;
      continue;
    }
    Input frame = frame_in(exposure, count, look);
    frame.source_offset = frame.time + frame.source_offset + (time - frame.time) * settings_.speed - time;
    frame.vector_scale = static_cast<float>(1 / (rate_ * frame.duration));
    frame.time = time;
    frame.duration = 1 / rate_;
    frame.slot = slot;
    next_slot_ = slot + 1;
    gave_any_ = true;
    return frame;
  }
  return std::nullopt;
}

Input Interpolator::frame_in(FrameMaker::Exposure exposure, size_t count, const Look& look) {
  std::vector<Moment*> moments;
  for (size_t i = 0; i < count; ++i) {
    Moment& moment = *moments.emplace_back(&moments_.list[i]);
    if (!moment.hud) look(moment);
  }
  return count == 1 ? moments.front()->input : maker_.make(moments, exposure);
}

}  // namespace smashpost
