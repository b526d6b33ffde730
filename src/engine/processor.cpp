#include "engine/processor.h"

#include "base/limits.h"
#include "effects/exposures/settings.h"

namespace smashpost {
namespace {

/// The part of `frame` that shows what `area` does of a picture of size `whole`. It is never empty.
Frame matching_part(const Frame& frame, const Rectangle& area, Size whole) {
  const Rectangle part = whole_blocks_of(rescaled(area, whole, frame.format.size), frame.format);
  return part.empty() ? frame : frame.part(part);
}

}  // namespace

Processor::Processor(const Settings& settings, const Log& log, std::shared_ptr<vulkan::SharedDevice> device, std::shared_ptr<FileCache> files)
 : log_(log.without_repeats()), files_(std::move(files)),
 planner_(settings, log_, files_),
 screen_(planner_.screen(), settings.threads, log_),
      queue_(log, device ? std::move(device) : std::make_shared<vulkan::SharedDevice>(log)) {}

void Processor::change(const Settings& settings) {
  Planner planner(settings, log_, files_);
  if (planned_) choose_backend(settings, planner.plan(planned_input_, planned_->plan.output, 0));
  if (settings.of<MotionSettings>() != planner_.settings().of<MotionSettings>()) forget_motion();
  planner_ = std::move(planner);
  screen_.change(planner_.screen());
  bypass_.reset();
  planned_.reset();
}

void Processor::forget_motion() {
  motion_thread_.wait();
  tracker_.reset();
}

void Processor::flush() {
  forget_motion();
  queue_.clear();
  screen_.forget();
  history_ = {};
  frames_ = 0;
  last_time_.reset();
  planned_.reset();
}

const Plan& Processor::prepare(const Format& input, const Format& output, double time, const Planner::OwnLuts& luts) {
  if (planned_ && planned_input_ == input && planned_->plan.output == output && planned_->plan.period.holds(time) &&
      planned_luts_ == luts)
    return planned_->plan;
  check_frame_size(input.size.width, input.size.height);
  planned_.reset();
  auto planned =
      std::make_shared<const Planned>(Planned{planner_.settings(), planner_.plan(input, output, time, luts)});
  queue_.expect(planned);
  if (!planned->plan.needs_motion() || input != planned_input_) forget_motion();
  if (input != planned_input_) filled_.reset();
  planned_input_ = input;
  planned_luts_ = luts;
  planned_ = std::move(planned);
  return planned_->plan;
}

screen::View Processor::look(const Input& input, const Format& output) {
  Frame picture = input.picture;
  picture.format = planner_.as_read(picture.format);
  return screen_.look(picture, input.time + input.source_offset, output, planner_.finds_game(input.picture.format));
}

bool Processor::is_temporal() const {
  const Settings& settings = planner_.settings();
  return planner_.sketch().needs_motion() || !settings.of<ExposureSettings>().gain ||
         settings.of<ScreenSettings>().hud.overlay;
}

void Processor::submit(const Input& input, const Frame& output) {
  const Size size = input.picture.format.size;
  check_frame_size(size.width, size.height);
  const screen::View view = look(input, output.format);
  const double elapsed = input.time - std::exchange(last_time_, input.time).value_or(input.time);
  const int64_t index = frames_++;
  if (!view.graded || view.game.size != size) bypass(input, output);
  if (!view.graded) {
    if (!planned_) prepare(input.picture.format, output.format, input.time);
    queue_.push_finished(planned_);
    return forget_motion();
  }

  // The effects take the game's picture for the whole frame.
  const auto in_game = [&](const std::optional<Frame>& frame) {
    return frame ? std::optional(matching_part(*frame, view.game, size)) : std::nullopt;
  };
  FrameJob job{input.picture.part(view.game),
               matching_part(output, view.game, size),
               nullptr,
               index,
               elapsed > 0 ? elapsed : input.duration,
               in_game(input.depth)};
  job.hud = view.hud;
  const Plan& plan = prepare(job.input.format, job.output.format, input.time, Planner::luts_of(view.match ? &*view.match : nullptr));
  FrameQueue::Entry entry{planned_, std::move(job)};
  const bool fills = view.hud && std::any_of(plan.steps.begin(), plan.steps.end(),
                                             [](const Step& step) { return step.traits.reach >= Reach::kRows; });
  if (fills || plan.first_that(&Traits::needs_neighbours) != nullptr)
    entry.copy = std::make_shared<const OwnedFrame>(entry.job.input);
  if (fills) entry.job.with_hud = entry.job.input;
  if (entry.copy) entry.job.input = entry.copy->view();
  if (fills) paint_over_hud(entry.job);
  for (const Step& step : plan.steps) step.effect->measure(plan, entry.job, history_);
  if (plan.needs_motion()) entry.motion = estimate_motion(entry, in_game(input.vectors));
  queue_.push(std::move(entry));
}

void Processor::bypass(const Input& input, const Frame& output) {
  if (!bypass_ || !bypass_->takes(planner_.as_read(input.picture.format), output.format))
    bypass_.emplace(planner_.plan(input.picture.format, output.format, input.time), planner_.settings().threads);
  bypass_->write(input.picture, output);
}

void Processor::paint_over_hud(const FrameJob& job) {
  if (std::exchange(filled_, job.hud) != job.hud || !fill_) fill_.emplace(*job.hud, job.input.format);
  fill_->paint(job.input);
}

std::shared_future<Motion> Processor::estimate_motion(const FrameQueue::Entry& entry,
                                                      const std::optional<Frame>& vectors) {
  const auto& settings = planner_.settings().of<MotionSettings>();
  if (!settings.vectors.empty() && !vectors)
    throw Error("{}: this host cannot pass motion vectors to the filter", settings.vectors);
  if (!tracker_) tracker_.emplace(settings);
  return motion_thread_.start([this, picture = entry.job.input, held = entry.copy, hud = entry.job.hud, vectors] {
    return tracker_->next(picture, vectors, hud ? &hud->pixels() : nullptr);
  });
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
