#include "engine/edit/editor.h"

#include <cassert>

namespace smashpost {

void Editor::set_edits(EditList edits, OutputTime origin) {
  assert(waiting_.empty() && edits.only_span().speed == context_.retiming().speed);
  edits_ = std::move(edits);
  given_origin_ = origin;
}

void Editor::send(SharedFrame frame) {
  ended_ = !frame;
  if (!frame || frame->link == Frame::Link::kRepeats) return;
  assert(frame->picture.owner);
  frame->time = edits_.output_time(frame->source_time);
  if (waiting_.empty() && last_given_ >= frame->time) last_given_.reset();
  waiting_.push_back(std::move(frame));
}

SharedFrame Editor::receive(const Format& output, Urgency urgency) {
  // A GPU is given the next few frames to make before the first is waited for.
  LayerMixer& mixer = maker_.mixer();
  const bool works_ahead = urgency == Urgency::kWhenFull && context_.retiming().makes_frames();
  while (std::ssize(edited_) < (works_ahead ? mixer.frames_in_flight() : 1)) {
    SharedFrame frame = next(output);
    if (!frame && (edited_.empty() || !ended_)) return nullptr;
    if (!frame) break;
    edited_.push_back({std::move(frame), mixer.started()});
  }
  const Edited oldest = std::move(edited_.front());
  edited_.pop_front();
  mixer.finish(oldest.mixed);
  return oldest.frame;
}

SharedFrame Editor::next(const Format& output) {
  if (context_.retiming().retimes())
    return context_.retiming().makes_frames() ? next_made(output) : next_repeated(output);
  if (waiting_.empty()) return nullptr;
  SharedFrame same = std::move(waiting_.front());
  last_given_ = same->time;
  waiting_.pop_front();
  return same;
}

void Editor::flush() {
  maker_.mixer().drop();
  edited_.clear();
  waiting_.clear();
  next_slot_.reset();
  last_given_.reset();
  given_origin_.reset();
  edits_ = Span{.speed = context_.retiming().speed};
  last_length_ = {};
  last_shown_.reset();
}

void Editor::change(const Settings& earlier) {
  maker_.change();
  if (context_.retiming() != earlier.of<RetimeSettings>()) {
    // The output goes on from where it has got to, whatever the new speed is.
    const double speed = context_.retiming().speed;
    const OutputTime joint = next_slot_ ? time_of(*next_slot_) : last_given_.value_or(OutputTime());
    edits_ = Span{.from = edits_.source_time(joint) - duration_of(seconds_of(joint) * speed), .speed = speed};
    if (next_slot_) given_origin_ = origin_;
    next_slot_.reset();
  }
  for (const SharedFrame& frame : waiting_) {
    frame->time = edits_.output_time(frame->source_time);
    if (context_.settings().of<MotionSettings>() != earlier.of<MotionSettings>()) frame->thumbnail.reset();
    if (context_.settings().of<ScreenSettings>() == earlier.of<ScreenSettings>()) continue;
    frame->view.reset();
    frame->unmoved.reset();
    frame->backdrops.reset();
    frame->thumbnail.reset();
  }
}

int64_t Editor::unused(int64_t slot) const {
  return last_given_ ? std::max<int64_t>(slot, std::llround(std::floor(slots_until(*last_given_) + 1e-6)) + 1) : slot;
}

SharedFrame Editor::in_slot(Frame frame, int64_t slot, double vector_scale) {
  frame.slot = slot;
  frame.time = time_of(slot);
  frame.source_time = edits_.source_time(frame.time);
  frame.rate = rate_;
  frame.vector_scale = static_cast<float>(vector_scale);
  next_slot_ = slot + 1;
  last_given_ = frame.time;
  return std::make_shared<Frame>(std::move(frame));
}

std::optional<OutputTime> Editor::end_of_oldest() const {
  const Frame& oldest = *waiting_.front();
  if (waiting_.size() > 1 && waiting_[1]->time >= oldest.time) return waiting_[1]->time;
  if (waiting_.size() == 1 && !ended_) return std::nullopt;
  // Where the rate varies, the last frame lasts as long as the one before it did, up to one frame of the output.
  return oldest.time + std::max(oldest.duration(), std::min(last_length_, duration_of(1 / rate_)));
}

SharedFrame Editor::next_repeated(const Format& output) {
  const auto nearest_slot = [&](OutputTime time) {
    return static_cast<int64_t>(std::floor(slots_until(time) + 0.5 + 1e-6));
  };
  while (!waiting_.empty()) {
    if (!next_slot_) {
      rate_ = context_.retiming().output_rate({}).value_or(Rate()).value();
      origin_ = given_origin_.value_or(OutputTime());
    }
    Frame& oldest = *waiting_.front();
    const std::optional<OutputTime> end = end_of_oldest();
    if (!end) break;
    // A frame fills every slot from its own to the next frame's. A stream that is too short for any still gets one.
    const bool ends_stream = waiting_.size() == 1 || waiting_[1]->time < oldest.time;
    const int64_t slot = next_slot_.value_or(unused(nearest_slot(oldest.time)));
    if (slot < nearest_slot(*end) || (ends_stream && !last_given_)) {
      analyser_.view_of(oldest, output);  // Its copies then share the answer.
      const Duration since = oldest.time - last_shown_.value_or(oldest.time);
      last_shown_ = oldest.time;
      return in_slot(oldest, slot, std::max(std::round(seconds_of(since) * oldest.rate), 1.0));
    }
    last_length_ = *end - oldest.time;
    // After the end, or a time that goes back, the next frame starts a new stream.
    if (ends_stream) {
      next_slot_.reset();
      last_given_.reset();
    }
    waiting_.pop_front();
  }
  return nullptr;
}

void Editor::start_making() {
  const RetimeSettings& settings = context_.retiming();
  const Frame& first = *waiting_.front();
  rate_ = settings.output_rate(Rate::nearest(first.rate)).value_or(Rate()).value();
  origin_ = given_origin_.value_or(first.time);
  // Containers round times to the millisecond.
  slack_ = duration_of(std::min({0.0011 / settings.speed, 0.3 / rate_, 0.3 / (first.rate * settings.speed)}));
  next_slot_ = unused(first_slot_from(first.time));
}

SharedFrame Editor::next_made(const Format& output) {
  const RetimeSettings& settings = context_.retiming();
  const auto continues = [&](size_t index) {
    return index < waiting_.size() && waiting_[index]->link != Frame::Link::kFirst;
  };
  while (!waiting_.empty()) {
    if (!next_slot_) start_making();
    const int64_t slot = next_slot_.value_or(0);
    const Duration half_open =
        duration_of(settings.open_seconds(rate_, 1 / (waiting_.front()->rate * settings.speed)) / 2);
    while (continues(1) && waiting_[1]->time <= time_of(slot) - half_open + slack_) waiting_.pop_front();
    std::vector<Frame*> sources{waiting_.front().get()};
    const auto covers = [&] { return sources.back()->time >= time_of(slot) + half_open - slack_; };
    while (!covers() && continues(sources.size())) sources.push_back(waiting_[sources.size()].get());
    if (!covers() && sources.size() == waiting_.size() && !ended_) break;

    // The last frame lasts as long as any other. A stream that is too short for any slot still gets one.
    if (!covers() &&
        slot >= first_slot_from(edits_.output_time(sources.back()->source_time + sources.back()->duration())) &&
        last_given_) {
      waiting_.erase(waiting_.begin(), waiting_.begin() + std::ssize(sources));
      next_slot_.reset();
      last_given_.reset();
      continue;
    }
    for (Frame* source : sources) analyser_.unmoved_in(*source, output);
    Frame made = sources.size() == 1 ? *sources.front()
                                     : maker_.make(sources, {edits_.source_time(time_of(slot) - half_open),
                                                             edits_.source_time(time_of(slot) + half_open)});
    const double vector_scale = made.rate * settings.speed / rate_;
    return in_slot(std::move(made), slot, vector_scale);
  }
  return nullptr;
}

}  // namespace smashpost
