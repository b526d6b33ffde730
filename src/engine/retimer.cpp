#include "engine/retimer.h"

#include <cmath>

namespace smashpost {

void Retimer::change(const RetimeSettings& settings) {
  settings_ = settings;
  rate_ = 0;
  next_slot_.reset();
}

void Retimer::push(Input input) {
  ended_ = false;
  waiting_.push_back(std::move(input));
}

int64_t Retimer::slot_at(double time) const {
  return static_cast<int64_t>(std::floor((time - origin_) * rate_ + 0.5 + 1e-6));
}

std::optional<double> Retimer::end_of_oldest() const {
  const Input& oldest = waiting_.front();
  if (waiting_.size() > 1 && waiting_[1].time >= oldest.time) return waiting_[1].time;
  if (waiting_.size() == 1 && !ended_) return std::nullopt;
  // Where the rate varies, the last frame lasts as long as the one before it did, up to one frame of the output.
  return oldest.time + std::max(oldest.duration, std::min(last_length_, 1 / rate_));
}

std::optional<Input> Retimer::pull(const Look& look) {
  while (!waiting_.empty()) {
    Input& oldest = waiting_.front();
    if (!settings_.retimes()) {
      Input same = std::move(oldest);
      waiting_.pop_front();
      return same;
    }
    if (rate_ == 0) rate_ = settings_.output_rate({}).value_or(Rate()).value();
    const std::optional<double> end = end_of_oldest();
    if (!end) break;
    // A frame fills every slot from its own to the next frame's. A stream that is too short for any still gets one.
    const bool ends_stream = waiting_.size() == 1 || waiting_[1].time < oldest.time;
    const int64_t slot = next_slot_.value_or(slot_at(oldest.time));
    if (slot < slot_at(*end) || (ends_stream && !next_slot_)) {
      if (!oldest.view) oldest.view = look(oldest);
      Input frame = oldest;
      frame.slot = slot;
      frame.time = origin_ + static_cast<double>(slot) / rate_;
      frame.duration = 1 / rate_;
      const double since = oldest.time - std::exchange(last_shown_, oldest.time).value_or(oldest.time);
      frame.vector_scale = std::max(static_cast<float>(std::round(since / oldest.duration)), 1.0F);
      next_slot_ = slot + 1;
      return frame;
    }
    last_length_ = *end - oldest.time;
    // After the end, or a time that goes back, the next frame starts a new stream.
    if (ends_stream) next_slot_.reset();
    waiting_.pop_front();
  }
  return std::nullopt;
}

}  // namespace smashpost
