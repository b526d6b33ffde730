#include "engine/processor.h"

#include "base/limits.h"
#include "base/text.h"
#include "hud/settings.h"

namespace smashpost {

Processor::Processor(const Settings& settings, const Log& log, std::shared_ptr<vulkan::SharedDevice> device)
    : log_(log),
      planner_(settings, log),
      runner_(log, device ? std::move(device) : std::make_shared<vulkan::SharedDevice>(log)) {
  if (settings.of<HudSettings>().automatic) hud_finder_.emplace();
}

void Processor::change(const Settings& settings) {
  Planner planner(settings, log_);
  if (plan_) choose_backend(settings, planner.plan(planned_input_, plan_->output, 0));
  finish_all();
  const Settings& old = planner_.settings();
  const auto& hud = settings.of<HudSettings>();
  if (settings.of<MotionSettings>() != old.of<MotionSettings>() || hud != old.of<HudSettings>()) tracker_.reset();
  if (hud.automatic && old.of<HudSettings>().automatic) {
    planner.set_hud(planner_.hud());
  } else {
    hud_finder_.reset();
    if (hud.automatic) hud_finder_.emplace();
  }
  planner_ = std::move(planner);
  plan_.reset();
}

void Processor::set_hud(Mask mask) {
  hud_finder_.reset();
  replace_hud(std::move(mask));
}

void Processor::replace_hud(Mask mask) {
  finish_all();
  tracker_.reset();
  plan_.reset();
  planner_.set_hud(std::move(mask));
}

void Processor::learn_hud(const Input& input) {
  const int before = hud_finder_->pairs();
  if (frames_ == 0 && before == 0) log_.info("-hud auto: nothing is masked until the camera has moved");
  hud_finder_->add(input.picture, input.time);
  // The mask changes at 6, 12, 24 and 48 pairs, and then never again.
  const auto pairs = static_cast<unsigned>(hud_finder_->pairs());
  if (hud_finder_->pairs() == before || pairs % 6 != 0 || !std::has_single_bit(pairs / 6)) return;
  hud::Finder::Finding finding = hud_finder_->find();
  log_.info("-hud auto, at {}: {}", clock_time(input.time), finding.verdict);
  replace_hud(std::move(finding.mask));
  if (pairs == hud::Finder::kEnoughPairs) hud_finder_.reset();
}

void Processor::flush() {
  finish_all();
  history_ = {};
  frames_ = 0;
  last_time_.reset();
  tracker_.reset();
  plan_.reset();
}

const Plan& Processor::prepare(const Format& input, const Format& output, double time) {
  if (plan_ && planned_input_ == input && plan_->output == output && plan_->period.holds(time)) return *plan_;
  check_frame_size(input.size.width, input.size.height);
  finish_all();
  plan_.reset();
  Plan plan = planner_.plan(input, output, time);
  runner_.configure(planner_.settings(), plan);
  if (!plan.needs_motion() || input != planned_input_) tracker_.reset();
  if (plan.needs_motion() && !tracker_) tracker_.emplace(planner_.settings().of<MotionSettings>(), plan.hud);
  planned_input_ = input;
  return plan_.emplace(std::move(plan));
}

void Processor::submit(const Input& input, const Frame& output) {
  if (hud_finder_) learn_hud(input);
  const Plan& plan = prepare(input.picture.format, output.format, input.time);
  jobs_.push_back({measure(input, output, plan), estimate_motion(input)});
  // A frame that needs motion starts one call late, so its motion is estimated while the frame before is drawn.
  if (jobs_.size() > 1) start(jobs_[jobs_.size() - 2]);
  if (!tracker_) start(jobs_.back());
}

FrameJob Processor::measure(const Input& input, const Frame& output, const Plan& plan) {
  const double elapsed = input.time - last_time_.value_or(input.time);
  last_time_ = input.time;
  FrameJob job{input.picture, output, nullptr, frames_++, elapsed > 0 ? elapsed : input.duration, input.depth};
  for (const Step& step : plan.steps) step.effect->measure(plan, job, history_);
  return job;
}

std::shared_future<Motion> Processor::estimate_motion(const Input& input) {
  if (!tracker_) return {};
  const std::string& vectors = planner_.settings().of<MotionSettings>().vectors;
  if (!vectors.empty() && !input.vectors)
    throw Error("{}: this host cannot pass motion vectors to the filter", vectors);
  return motion_thread_.start([this, input] { return tracker_->next(input.picture, input.vectors); });
}

void Processor::start(Job& job) {
  if (job.started) return;
  job.started = job.finished = true;  // If it throws, the back end has nothing to finish.
  if (job.motion.valid()) job.work.motion = &job.motion.get();
  runner_.submit(job.work);
  job.finished = false;
}

void Processor::finish_oldest() {
  Job job = std::move(jobs_.front());
  jobs_.pop_front();
  start(job);
  if (!job.finished) runner_.finish_oldest();
}

void Processor::finish_all() {
  for (Job& job : jobs_) {
    start(job);
    if (!std::exchange(job.finished, true)) runner_.finish_oldest();
  }
}

void Processor::process(const Input& input, const Frame& output) {
  try {
    submit(input, output);
    finish_oldest();
  } catch (...) {
    motion_thread_.wait();  // The caller's frames are about to go.
    jobs_.clear();
    throw;
  }
}

}  // namespace smashpost
