#include "engine/render/renderer.h"

#include <cassert>

#include "base/limits.h"
#include "engine/render/bars.h"
#include "plan/placement.h"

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
  const auto [from, to] = placement_of(frame.picture.format.size, result.format.size, context_.settings().fit);
  const Surface picture{frame.picture.part(from), frame.picture.owner};
  const Surface target{result.part(to), result.owner};
  const screen::View view = analyser_.view_of(frame, target.format).cropped(from);
  frame.placed = to;
  const Duration elapsed = frame.time - last_time_.value_or(frame.time);
  last_time_ = frame.time;
  frame.index = frames_++;
  if (!view.graded || view.game.size != from.size) bypass(picture, target, frame.time);
  if (!view.graded) {
    if (!planned_) prepare(frame.picture.format, result.format, frame.time);
    return queue_.push_finished(sent, planned_);
  }

  frame.input = {picture.part(view.game), picture.owner};
  frame.output = matching_part(target, view.game, from.size);
  const Rectangle game{from.x + view.game.x, from.y + view.game.y, view.game.size};
  if (frame.depth) frame.depth = matching_part(*frame.depth, game, frame.picture.format.size);
  if (frame.vectors) frame.vectors = matching_part(*frame.vectors, game, frame.picture.format.size);
  frame.hud = view.hud;
  frame.interval = elapsed > Duration::zero() ? seconds_of(elapsed) : 1 / frame.rate;
  frame.seed = seed_for(frame);
  const Plan& plan = plan_for(frame.input.format, frame.output.format, frame.time,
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
  SharedFrame frame = queue_.pop();
  paint_bars(frame->result.value(), frame->placed, context_.settings().fit);
  return frame;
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
  if (planned_) check_backend(planner.settings(), planner.plan(planned_input_, planned_->plan.output, {}));
}

void Renderer::change() {
  bypass_.reset();
  planned_.reset();
}

const Plan& Renderer::prepare(Format input, Format output, OutputTime time, const Planner::OwnLuts& luts) {
  const Placement placement = placement_of(input.size, output.size, context_.settings().fit);
  input.size = placement.from.size;
  output.size = placement.to.size;
  return plan_for(input, output, time, luts);
}

const Plan& Renderer::plan_for(const Format& input, const Format& output, OutputTime time,
                               const Planner::OwnLuts& luts) {
  if (planned_ && planned_input_ == input && planned_->plan.output == output && planned_->plan.period.holds(time) &&
      planned_luts_ == luts)
    return planned_->plan;
  check_frame_size(input.size.width, input.size.height);
  planned_.reset();
  const auto replan = [=, planner = context_.planner](const trial::Sizes& sizes) {
    return planner->supposed(trial::sized(input, sizes.input), trial::sized(output, sizes.output), time, luts);
  };
  auto planned = std::make_shared<const Planned>(
      Planned{context_.planner, context_.planner->plan(input, output, time, luts), replan});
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

void Renderer::bypass(const FrameView& picture, const FrameView& result, OutputTime time) {
  const Planner& planner = *context_.planner;
  if (!bypass_ || !bypass_->takes(planner.as_read(picture.format), result.format))
    bypass_.emplace(planner.plan(picture.format, result.format, time), context_.executor);
  bypass_->write(picture, result);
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
