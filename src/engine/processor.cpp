#include "engine/processor.h"

#include "base/limits.h"
#include "base/text.h"
#include "effects/exposure/exposure.h"
#include "screen/settings.h"

namespace smashpost {

Processor::Processor(const Settings& settings, const Log& log, std::shared_ptr<vulkan::SharedDevice> device)
    : log_(log),
      planner_(settings, log),
      queue_(log, device ? std::move(device) : std::make_shared<vulkan::SharedDevice>(log)) {
  if (settings.of<HudSettings>().automatic) hud_finder_.emplace();
}

void Processor::change(const Settings& settings) {
  Planner planner(settings, log_);
  if (planned_) choose_backend(settings, planner.plan(planned_input_, planned_->plan.output, 0));
  const Settings& old = planner_.settings();
  const auto& hud = settings.of<HudSettings>();
  if (settings.of<MotionSettings>() != old.of<MotionSettings>() || hud != old.of<HudSettings>()) forget_motion();
  if (hud.automatic && old.of<HudSettings>().automatic) {
    planner.set_hud(planner_.hud());
  } else {
    hud_finder_.reset();
    if (hud.automatic) hud_finder_.emplace();
  }
  planner_ = std::move(planner);
  planned_.reset();
}

void Processor::set_hud(Mask mask) {
  hud_finder_.reset();
  replace_hud(std::move(mask));
}

void Processor::replace_hud(Mask mask) {
  forget_motion();
  planned_.reset();
  planner_.set_hud(std::move(mask));
}

void Processor::learn_hud(const Input& input) {
  const int before = hud_finder_->pairs();
  if (frames_ == 0 && before == 0) log_.info("-hud auto: nothing is masked until the camera has moved");
  hud_finder_->add(input.picture, input.time);
  // The mask changes at 6, 12, 24 and 48 pairs, and then never again.
  const auto pairs = static_cast<unsigned>(hud_finder_->pairs());
  if (hud_finder_->pairs() == before || pairs % 6 != 0 || !std::has_single_bit(pairs / 6)) return;
  screen::OverlayFinder::Finding finding = hud_finder_->find();
  log_.info("-hud auto, at {}: {}", clock_time(input.time), finding.verdict);
  replace_hud(std::move(finding.mask));
  if (pairs == screen::OverlayFinder::kEnoughPairs) hud_finder_.reset();
}

void Processor::forget_motion() {
  motion_thread_.wait();
  tracker_.reset();
}

void Processor::flush() {
  forget_motion();
  queue_.clear();
  history_ = {};
  frames_ = 0;
  last_time_.reset();
  planned_.reset();
}

const Plan& Processor::prepare(const Format& input, const Format& output, double time) {
  if (planned_ && planned_input_ == input && planned_->plan.output == output && planned_->plan.period.holds(time))
    return planned_->plan;
  check_frame_size(input.size.width, input.size.height);
  const std::shared_ptr<const Planned> before = std::exchange(planned_, nullptr);
  auto planned = std::make_shared<const Planned>(Planned{planner_.settings(), planner_.plan(input, output, time)});
  const Plan& plan = planned->plan;
  queue_.expect(planned);
  if (!plan.needs_motion() || input != planned_input_) forget_motion();
  if (plan.needs_motion() && !tracker_) tracker_.emplace(planner_.settings().of<MotionSettings>(), plan.hud);
  const bool spreads = std::any_of(plan.steps.begin(), plan.steps.end(),
                                   [](const Step& step) { return step.traits.reach >= Reach::kRows; });
  if (!spreads || !before || before->plan.hud != plan.hud || input != planned_input_) fill_.reset();
  if (spreads && plan.hud && !fill_) fill_.emplace(*plan.hud, input);
  planned_input_ = input;
  planned_ = std::move(planned);
  return plan;
}

std::shared_ptr<const Mask> Processor::hud_for(Size size) {
  if (hud_finder_)
    throw UsageError("hud=auto needs to see the frames; make a mask with `smashpost hud RECORDING mask.png`");
  const Format format{find_layout("rgb24"), size};
  return planner_.plan(format, {format.layout, output_size(size)}, 0).hud;
}

bool Processor::is_temporal() const {
  const Settings& settings = planner_.settings();
  return planner_.sketch().needs_motion() || !settings.of<Exposure>().gain || settings.of<HudSettings>().automatic;
}

void Processor::submit(const Input& input, const Frame& output) {
  if (hud_finder_) learn_hud(input);
  const Plan& plan = prepare(input.picture.format, output.format, input.time);
  const double elapsed = input.time - last_time_.value_or(input.time);
  last_time_ = input.time;
  FrameQueue::Entry entry{
      planned_, {input.picture, output, nullptr, frames_++, elapsed > 0 ? elapsed : input.duration, input.depth}};
  if (fill_ || plan.first_that(&Traits::needs_neighbours) != nullptr) {
    entry.copy = std::make_shared<const OwnedFrame>(input.picture);
    entry.job.input = entry.copy->view();
  }
  if (fill_) {
    fill_->paint(entry.job.input);
    entry.job.with_hud = input.picture;
  }
  for (const Step& step : plan.steps) step.effect->measure(plan, entry.job, history_);
  entry.motion = estimate_motion(entry, input.vectors);
  queue_.push(std::move(entry));
}

std::shared_future<Motion> Processor::estimate_motion(const FrameQueue::Entry& entry,
                                                      const std::optional<Frame>& vectors) {
  if (!tracker_) return {};
  const std::string& file = planner_.settings().of<MotionSettings>().vectors;
  if (!file.empty() && !vectors) throw Error("{}: this host cannot pass motion vectors to the filter", file);
  return motion_thread_.start(
      [this, picture = entry.job.input, held = entry.copy, vectors] { return tracker_->next(picture, vectors); });
}

void Processor::process(const Input& input, const Frame& output) {
  try {
    submit(input, output);
    finish_oldest();
  } catch (...) {
    motion_thread_.wait();  // The caller's frames are about to go.
    queue_.clear();
    throw;
  }
}

}  // namespace smashpost
