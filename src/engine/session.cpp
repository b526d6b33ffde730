#include "engine/session.h"

#include "base/error.h"
#include "base/text.h"
#include "config/config.h"
#include "config/table.h"

namespace smashpost {

void Session::set_option(const std::string& name, const std::optional<std::string>& value) {
  Settings scratch;
  const OptionTable table = processing_options(scratch);
  const Option& option = table.at(name);
  std::vector<std::string> values;
  if (value) values = option.repeatable ? split(*value, '|') : std::vector{*value};
  if (option.repeatable) std::erase(values, "");
  for (const std::string& one : values) option.set(one);
  std::erase_if(wanted_, [&](const Assignment& earlier) { return earlier.name == option.name; });
  for (const std::string& one : values) wanted_.push_back({option.name, one});
  changed_ = true;
}

Processor& Session::processor() {
  if (!changed_) return *processor_;
  try {
    const Settings settings = resolve_settings(wanted_, log_, *files_);
    if (processor_) {
      processor_->change(settings);
    } else {
      processor_.emplace(settings, log_, device_, files_);
    }
  } catch (...) {
    // With nothing that worked to go back to, they stay, so that no frame passes as if they had not been asked for.
    if (processor_) wanted_ = applied_;
    changed_ = !processor_;
    throw;
  }
  applied_ = wanted_;
  changed_ = false;
  return *processor_;
}

Processor& Session::processor_for(const Input& input, const FrameView& output) {
  Processor& engine = processor();
  const Size size = engine.output_size(input.picture.format.size);
  if (output.format.size != size)
    throw Error("the output frame must be {}x{}, not {}x{}", size.width, size.height, output.format.size.width,
                output.format.size.height);
  if (output.format.layout->is_grey()) throw Error("{} is for input only", output.format.layout->name);
  return engine;
}

void Session::announce(const Processor& engine) {
  const std::string& steps = engine.plan().description;
  const std::string plan = fmt::format(
      "{}, on {}", steps.empty() ? "nothing to change (set lut, or source=render)" : steps, engine.backend_name());
  if (plan != announced_) log_.write(Level::kInfo, announced_ = plan);
}

void Session::process(Input input, const FrameView& output) {
  if (queued_ > 0 || !pulled_.empty())
    throw Error("frames that were sent are still waiting; receive or flush them first");
  if (input.picture.planes[0] == output.planes[0]) {
    const auto copy = inputs_.copy_of(input.picture);
    input.picture = copy->view();
    input.owner = copy;
  }
  Processor& engine = processor_for(input, output);
  warn_of_retiming(engine);
  engine.process(input, output);
  announce(engine);
}

void Session::send(const Input& input, const FrameView& output) {
  if (input.picture.planes[0] == output.planes[0])
    throw Error("a frame that is sent cannot be processed in place; give it a separate output frame");
  Processor& engine = processor_for(input, output);
  if (!pulled_.empty()) throw Error("frames that were pushed are still waiting; pull or flush them first");
  warn_of_retiming(engine);
  engine.submit(input, output);
  ++queued_;
  announce(engine);
}

bool Session::receive() {
  if (!processor_ || queued_ == 0 || (to_drain_ == 0 && !processor_->ready())) return false;
  try {
    processor_->finish_oldest();
  } catch (...) {
    flush();
    throw;
  }
  --queued_;
  to_drain_ = std::max(to_drain_ - 1, 0);
  return true;
}

void Session::flush() {
  queued_ = to_drain_ = 0;
  if (processor_) processor_->flush();
  pulled_.clear();
  last_pushed_.reset();
}

bool Session::is_stranded() {
  if (process_ == platform::process_id()) return false;
  if (device_->is_open() || queued_ > 0 || !pulled_.empty() || (last_pushed_ && !pushing_ended_)) return true;
  process_ = platform::process_id();
  return false;
}

void Session::warn_of_retiming(const Processor& engine) {
  if (engine.planner().settings().of<RetimeSettings>().retimes() && !std::exchange(warned_of_retiming_, true))
    log_.warn("the frame rate and the speed are not changed, since this host takes one frame out for each frame in");
}

std::optional<Rate> Session::output_rate() { return processor().retiming().output_rate(input_rate.value_or(Rate())); }

void Session::push(const Input& input) {
  if (queued_ > 0) throw Error("frames that were sent are still waiting; receive or flush them first");
  auto copies = std::make_shared<std::vector<std::shared_ptr<const OwnedFrame>>>();
  Input own = input;
  own.picture = copies->emplace_back(inputs_.copy_of(input.picture))->view();
  for (std::optional<FrameView>* side : {&own.vectors, &own.depth}) {
    if (*side) *side = copies->emplace_back(std::make_shared<const OwnedFrame>(**side))->view();
  }
  own.owner = copies;
  const double elapsed = input.time - std::exchange(last_pushed_, input.time).value_or(input.time);
  if (input_rate || elapsed > 0) own.duration = input_rate ? 1 / input_rate->value() : elapsed;
  processor().push(std::move(own));
  pushing_ended_ = false;
}

void Session::end_pushing() {
  processor().end_pushing();
  pushing_ended_ = true;
}

std::optional<double> Session::pull(const FrameView& output) {
  if (queued_ > 0) throw Error("frames that were sent are still waiting; receive or flush them first");
  Processor& engine = processor();
  while (!engine.ready()) {
    std::optional<Input> next = engine.next_retimed(output.format);
    if (!next) break;
    processor_for(*next, output);
    const Pulled& frame = pulled_.emplace_back(Pulled{std::move(*next), outputs_.get(output.format)});
    engine.submit(frame.input, frame.output->view());
    announce(engine);
  }
  if (pulled_.empty() || (!engine.ready() && !pushing_ended_)) return std::nullopt;
  if (pulled_.front().output->view().format != output.format)
    throw Error("the output's format may change only once every frame that was pushed has been pulled");
  engine.finish_oldest();
  copy_frame(pulled_.front().output->view(), output);
  const double time = pulled_.front().input.time;
  pulled_.pop_front();
  return time;
}

}  // namespace smashpost
