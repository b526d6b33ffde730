#include "engine/render/renderer.h"

#include <cassert>

#include "base/limits.h"

namespace smashpost {
namespace {

/// Returns the part of `surface` that shows what `area` does of a picture of size `whole`. It is never empty.
Surface matching_part(const Surface& surface, const Rectangle& area, Size whole) {
  const Rectangle part = whole_blocks_of(rescaled(area, whole, surface.format.size), surface.format);
  return part.empty() ? surface : Surface(surface.part(part), surface.owner);
}

}  // namespace

void Renderer::send(const SharedFrame& sent) {
  if (!sent) {
    to_drain_ = queue_.size();
    return;
  }
  Frame& frame = *sent;
  const Surface& result = frame.result.value();
  assert(result.planes[0] != frame.picture.planes[0]);
  const Size size = frame.picture.format.size;
  const screen::View& view = analyser_.view_of(frame, result.format);
  const Duration elapsed = frame.time - last_time_.value_or(frame.time);
  last_time_ = frame.time;
  frame.index = frames_++;
  if (!view.graded || view.game.size != size) bypass(frame, result);
  if (!view.graded) {
    if (!planned_) prepare(frame.picture.format, result.format, frame.time);
    return queue_.push_finished(sent, planned_);
  }

  frame.input = {frame.picture.part(view.game), frame.picture.owner};
  frame.output = matching_part(result, view.game, size);
  if (frame.depth) frame.depth = matching_part(*frame.depth, view.game, size);
  if (frame.vectors) frame.vectors = matching_part(*frame.vectors, view.game, size);
  frame.hud = view.hud;
  frame.interval = elapsed > Duration::zero() ? seconds_of(elapsed) : 1 / frame.rate;
  frame.seed = seed_for(frame);
  const Plan& plan = prepare(frame.input.format, frame.output.format, frame.time,
                             Planner::luts_of(view.match ? &*view.match : nullptr));
  copy_input_if_needed(frame);
  for (const Step& step : plan.steps) step.effect->measure(plan, frame, history_);
  const std::string& vectors_file = context_.settings().of<MotionSettings>().vectors;
  if (planned_->window.motion && !vectors_file.empty() && !frame.vectors)
    throw Error("{}: this host cannot pass motion vectors to the filter", vectors_file);
  queue_.push(sent, planned_);
}

SharedFrame Renderer::receive(Urgency urgency) {
  if (!queue_.oldest_is_due(to_drain_ > 0 ? Urgency::kNow : urgency)) return nullptr;
  to_drain_ = std::max(to_drain_ - 1, 0);
  return queue_.pop();
}

void Renderer::flush() {
  queue_.clear();
  to_drain_ = 0;
  history_ = {};
  untimed_frames_ = 0;
  last_time_.reset();
  planned_.reset();
}

void Renderer::check(const Planner& planner) const {
  if (planned_) choose_backend(planner.settings(), planner.plan(planned_input_, planned_->plan.output, {}));
}

void Renderer::change() {
  bypass_.reset();
  planned_.reset();
}

const Plan& Renderer::prepare(const Format& input, const Format& output, OutputTime time,
                              const Planner::OwnLuts& luts) {
  if (planned_ && planned_input_ == input && planned_->plan.output == output && planned_->plan.period.holds(time) &&
      planned_luts_ == luts)
    return planned_->plan;
  check_frame_size(input.size.width, input.size.height);
  planned_.reset();
  auto planned =
      std::make_shared<const Planned>(Planned{context_.planner, context_.planner->plan(input, output, time, luts)});
  queue_.expect(planned);
  if (input != planned_input_) {
    analyser_.window().cut();
    filled_.reset();
  }
  planned_input_ = input;
  planned_luts_ = luts;
  planned_ = std::move(planned);
  return planned_->plan;
}

void Renderer::bypass(const Frame& frame, const FrameView& result) {
  const Planner& planner = *context_.planner;
  if (!bypass_ || !bypass_->takes(planner.as_read(frame.picture.format), result.format))
    bypass_.emplace(planner.plan(frame.picture.format, result.format, frame.time), context_.executor);
  bypass_->write(frame.picture, result);
}

void Renderer::copy_input_if_needed(Frame& frame) {
  const auto spreads = [](const Step& step) { return step.traits.reach >= Reach::kRows; };
  const bool hides_hud = frame.hud && std::ranges::any_of(planned_->plan.steps, spreads);
  if (hides_hud) frame.with_hud = frame.input;
  if (hides_hud || (planned_->window.reads_neighbours() && !frame.input.owner))
    frame.input = copies_.copy_of(frame.input);
  if (!hides_hud) return;
  if (filled_ != frame.hud || !fill_) fill_.emplace(*frame.hud, frame.input.format);
  filled_ = frame.hud;
  fill_->paint(frame.input);
}

uint32_t Renderer::seed_for(const Frame& frame) {
  // Containers round times to the millisecond, so any finer seed would differ from host to host.
  const int64_t milliseconds = std::llround(seconds_of(frame.source_time) * 1000 + 1e-3);
  // A host that gives no times leaves them all at 0, and its frames are counted instead.
  untimed_frames_ = milliseconds == 0 ? untimed_frames_ + 1 : 0;
  return milliseconds == 0 ? untimed_frames_ - 1 : static_cast<uint32_t>(milliseconds);
}

}  // namespace smashpost
