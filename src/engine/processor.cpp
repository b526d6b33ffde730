#include "engine/processor.h"

#include "base/limits.h"

namespace smashpost {
namespace {

/// The part of `frame` that shows what `area` does of a picture of size `whole`. It is never empty.
FrameView matching_part(const FrameView& frame, const Rectangle& area, Size whole) {
  const Rectangle part = whole_blocks_of(rescaled(area, whole, frame.format.size), frame.format);
  return part.empty() ? frame : frame.part(part);
}

}  // namespace

Processor::Processor(const Settings& settings, const Log& log, std::shared_ptr<vulkan::SharedDevice> device,
                     std::shared_ptr<FileCache> files)
    : log_(log.without_repeats()),
      files_(std::move(files)),
      executor_(settings.threads),
      planner_(settings, log_, files_),
      screen_(planner_.screen(), executor_, log_),
      device_(device ? std::move(device) : std::make_shared<vulkan::SharedDevice>(log)),
      retimer_(settings.of<RetimeSettings>()),
      queue_(log, device_) {
  start_interpolator();
}

void Processor::start_interpolator() {
  interpolator_.reset();
  if (retiming().makes_frames()) interpolator_.emplace(planner_.settings(), executor_, log_, device_);
}

void Processor::set_origin(double seconds) {
  interpolator_ ? interpolator_->set_origin(seconds) : retimer_.set_origin(seconds);
}

void Processor::change(const Settings& settings) {
  Planner planner(settings, log_, files_);
  if (planned_) choose_backend(settings, planner.plan(planned_input_, planned_->plan.output, 0));
  if (settings.of<MotionSettings>() != planner_.settings().of<MotionSettings>()) queue_.cut();
  if (settings.threads != planner_.settings().threads) executor_ = Executor(settings.threads);
  planner_ = std::move(planner);
  if (settings.of<RetimeSettings>() != retiming()) {
    retimer_.change(settings.of<RetimeSettings>());
    start_interpolator();
  }
  screen_.change(planner_.screen(), executor_);
  bypass_.reset();
  planned_.reset();
}

void Processor::flush() {
  queue_.clear();
  screen_.forget();
  screen_for_motion_.reset();
  retimer_ = Retimer(retiming());
  start_interpolator();
  history_ = {};
  untimed_frames_ = 0;
  last_time_.reset();
  planned_.reset();
}

const Plan& Processor::prepare(const Format& input, const Format& output, double time, const Planner::OwnLuts& luts) {
  if (planned_ && planned_input_ == input && planned_->plan.output == output && planned_->plan.period.holds(time) &&
      planned_luts_ == luts)
    return planned_->plan;
  check_frame_size(input.size.width, input.size.height);
  planned_.reset();
  auto planned = std::make_shared<const Planned>(
      Planned{planner_.settings(), executor_, planner_.plan(input, output, time, luts)});
  queue_.expect(planned);
  if (input != planned_input_) queue_.cut();
  if (input != planned_input_) filled_.reset();
  planned_input_ = input;
  planned_luts_ = luts;
  planned_ = std::move(planned);
  return planned_->plan;
}

screen::View Processor::look(const Input& input, const Format& output) {
  FrameView picture = input.picture;
  picture.format = planner_.as_read(picture.format);
  return screen_.look(picture, input.time + input.source_offset, output, planner_.finds_game(input.picture.format));
}

bool Processor::is_temporal() const {
  return planner_.sketch().window().is_temporal() || planner_.settings().of<ScreenSettings>().hud.overlay;
}

double Processor::warm_up_seconds(double rate) const {
  const Window window = planner_.sketch().window();
  // Each earlier moment may be repeated, and so may the frame's own. One more moment settles what counts as a repeat.
  const int frames = window.motion ? (window.before + 2) * (motion::kMostRepeats + 2) : 0;
  // These are the source's seconds, and the effects count the output's frames.
  const double speed = retiming().speed;
  const double output_rate = retiming().output_rate(Rate::nearest(rate)).value_or(Rate::nearest(rate)).value();
  const double slower = std::min(rate, output_rate / speed);
  const double for_motion = interpolator_ ? 2 * (motion::kMostRepeats + 2) / rate + 1 / slower : 0;
  return (frames + window.fading_frames + 1) / slower + window.fading_seconds * speed + for_motion;
}

std::optional<Input> Processor::next_retimed(const Format& output) {
  const Executor::Scope scope(executor_);
  if (interpolator_) return interpolator_->pull([&](Moment& moment) { look_for_motion(moment, output); });
  return retimer_.pull([&](const Input& input) { return look(input, output); });
}

void Processor::look_for_motion(Moment& moment, const Format& output) {
  Input& input = moment.input;
  const Format& format = input.picture.format;
  check_frame_size(format.size.width, format.size.height);
  screen::View view = input.view.emplace(look(input, output));
  if (!planner_.settings().of<ScreenSettings>().hud.given && !planner_.finds_game(format) &&
      planner_.is_gameplay(format)) {
    if (!screen_for_motion_) screen_for_motion_.emplace(planner_.screen(), executor_, log_);
    view = screen_for_motion_->look(input.picture, input.time + input.source_offset, format, true);
  }
  // Menus and whatever lies round the game move too, and would stutter if they were kept.
  if (view.hud && view.game.size != format.size) {
    Mask whole(format.size);
    add_patch(whole, view.hud->pixels(), view.game.x, view.game.y);
    view.hud = std::make_shared<const HudMask>(std::move(whole));
  }
  moment.hud = view.hud;
}

void Processor::submit(const Input& input, const FrameView& output) {
  const Executor::Scope scope(executor_);
  const Size size = input.picture.format.size;
  check_frame_size(size.width, size.height);
  const screen::View view = input.view ? *input.view : look(input, output.format);
  const double elapsed = input.time - std::exchange(last_time_, input.time).value_or(input.time);
  const int64_t index = frames_++;
  if (!view.graded || view.game.size != size) bypass(input, output);
  if (!view.graded) {
    if (!planned_) prepare(input.picture.format, output.format, input.time);
    return queue_.push_finished(planned_);
  }

  // The effects take the game's picture for the whole frame.
  FrameJob job{input.picture.part(view.game),
               matching_part(output, view.game, size),
               nullptr,
               index,
               elapsed > 0 ? elapsed : input.duration,
               input.depth ? std::optional(matching_part(*input.depth, view.game, size)) : std::nullopt};
  job.hud = view.hud;
  job.seed = seed_for(input);
  const Plan& plan =
      prepare(job.input.format, job.output.format, input.time, Planner::luts_of(view.match ? &*view.match : nullptr));
  FrameQueue::Entry entry{planned_, std::move(job), input.owner, std::nullopt, input.number};
  const bool fills = view.hud && std::any_of(plan.steps.begin(), plan.steps.end(),
                                             [](const Step& step) { return step.traits.reach >= Reach::kRows; });
  if (fills) entry.job.with_hud = entry.job.input;
  if (fills || (planned_->window.reads_neighbours() && !input.owner)) {
    const auto copy = copies_.copy_of(entry.job.input);
    entry.job.input = copy->view();
    entry.owner = copy;
  }
  if (fills) paint_over_hud(entry.job);
  for (const Step& step : plan.steps) step.effect->measure(plan, entry.job, history_);
  if (input.vectors)
    entry.vectors = motion::Vectors{matching_part(*input.vectors, view.game, size), input.vector_scale};
  const std::string& vectors_file = planner_.settings().of<MotionSettings>().vectors;
  if (planned_->window.motion && !vectors_file.empty() && !input.vectors)
    throw Error("{}: this host cannot pass motion vectors to the filter", vectors_file);
  queue_.push(std::move(entry));
}

void Processor::bypass(const Input& input, const FrameView& output) {
  if (!bypass_ || !bypass_->takes(planner_.as_read(input.picture.format), output.format))
    bypass_.emplace(planner_.plan(input.picture.format, output.format, input.time), executor_);
  bypass_->write(input.picture, output);
}

void Processor::paint_over_hud(const FrameJob& job) {
  if (std::exchange(filled_, job.hud) != job.hud || !fill_) fill_.emplace(*job.hud, job.input.format);
  fill_->paint(job.input);
}

uint32_t Processor::seed_for(const Input& input) {
  // Containers round times to the millisecond, so any finer seed would differ from host to host.
  const int64_t milliseconds = std::llround((input.time + input.source_offset) * 1000 + 1e-3);
  // A host that gives no times leaves them all at 0, and its frames are counted instead.
  untimed_frames_ = milliseconds == 0 ? untimed_frames_ + 1 : 0;
  return milliseconds == 0 ? untimed_frames_ - 1 : static_cast<uint32_t>(milliseconds);
}

void Processor::process(const Input& input, const FrameView& output) {
  try {
    submit(input, output);
    finish_oldest();
  } catch (...) {
    queue_.clear();  // The caller's frames are about to go.
    throw;
  }
}

}  // namespace smashpost
