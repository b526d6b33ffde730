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

Engine& Session::engine() {
  if (!changed_) return *engine_;
  try {
    const Settings settings = resolve_settings(wanted_, log_, *files_);
    if (engine_) {
      engine_->change(settings);
    } else {
      engine_.emplace(settings, log_, device_, files_);
    }
  } catch (...) {
    // With nothing that worked to go back to, they stay, so that no frame passes as if they had not been asked for.
    if (engine_) wanted_ = applied_;
    changed_ = !engine_;
    throw;
  }
  applied_ = wanted_;
  changed_ = false;
  return *engine_;
}

void Session::check_output(const Frame& frame, const Format& output) {
  const Size size = engine().planner().output_size(frame.picture.format.size);
  if (output.size != size)
    throw Error("the output frame must be {}x{}, not {}x{}", size.width, size.height, output.size.width,
                output.size.height);
  if (output.layout->is_grey()) throw Error("{} is for input only", output.layout->name);
}

Engine& Session::engine_without_editing(const Frame& frame, const Format& output) {
  check_output(frame, output);
  if (sent_ == 0 && engine().holds_frames())
    throw Error("frames that were pushed are still waiting; pull or flush them first");
  if (engine().retiming().retimes() && !warned_of_retiming_) {
    warned_of_retiming_ = true;
    log_.warn("the frame rate and the speed are not changed, since this host takes one frame out for each frame in");
  }
  return engine();
}

void Session::require_none_sent() const {
  if (sent_ > 0) throw Error("frames that were sent are still waiting; receive or flush them first");
}

void Session::announce(Engine& engine) {
  const Plan* plan = engine.renderer().plan();
  if (plan == nullptr) return;
  const std::string& steps = plan->description;
  const std::string line =
      fmt::format("{}, on {}", steps.empty() ? "nothing to change (set lut, or source=render)" : steps,
                  engine.renderer().backend_name());
  if (line != announced_) log_.write(Level::kInfo, line);
  announced_ = line;
}

void Session::process(Frame frame, const FrameView& output) {
  require_none_sent();
  Engine& own = engine_without_editing(frame, output.format);
  if (frame.picture.planes[0] == output.planes[0]) frame.picture = inputs_.copy_of(frame.picture);
  own.render_now(std::move(frame), output);
  announce(own);
}

void Session::send(Frame frame, const FrameView& output) {
  if (frame.picture.planes[0] == output.planes[0])
    throw Error("a frame that is sent cannot be processed in place; give it a separate output frame");
  Engine& own = engine_without_editing(frame, output.format);
  frame.result = output;
  own.send(std::make_shared<Frame>(std::move(frame)));
  ++sent_;
  announce(own);
}

void Session::end() {
  if (engine_) engine_->send(nullptr);
}

bool Session::receive() {
  const bool received = sent_ > 0 && engine_ && engine_->receive(Urgency::kWhenReady) != nullptr;
  if (received) --sent_;
  return received;
}

void Session::flush() {
  sent_ = 0;
  if (engine_) engine_->flush();
  last_pushed_.reset();
}

bool Session::is_stranded() {
  if (process_ == platform::process_id()) return false;
  if (device_->has_opened() || (engine_ && engine_->holds_frames())) return true;
  process_ = platform::process_id();
  return false;
}

std::optional<Rate> Session::output_rate() { return engine().retiming().output_rate(input_rate.value_or(Rate())); }

void Session::push(Frame frame) {
  require_none_sent();
  frame.picture = inputs_.copy_of(frame.picture);
  for (std::optional<Surface>* side : {&frame.vectors, &frame.depth}) {
    if (*side) *side = Surface(std::make_shared<const OwnedFrame>(**side));
  }
  if (!last_pushed_ || frame.source_time <= *last_pushed_) first_pushed_ = frame.source_time;
  if (input_rate && engine().retiming().makes_frames()) {
    // A time that is just off the stated rate has the jitter of a capture, and the game drew its frames evenly.
    const double frames = seconds_of(frame.source_time - first_pushed_) * input_rate->value();
    const SourceTime even = first_pushed_ + duration_of(std::round(frames) / input_rate->value());
    if (std::abs(frames - std::round(frames)) < 0.25 && even > last_pushed_) frame.source_time = even;
  }
  const double elapsed = seconds_of(frame.source_time - last_pushed_.value_or(frame.source_time));
  last_pushed_ = frame.source_time;
  if (input_rate || elapsed > 0) frame.rate = input_rate ? input_rate->value() : 1 / elapsed;
  engine().send(std::make_shared<Frame>(std::move(frame)));
}

std::optional<OutputTime> Session::pull(const FrameView& output) {
  require_none_sent();
  const auto surface_for = [&](const Frame& frame) {
    check_output(frame, output.format);
    return outputs_.get(output.format);
  };
  const SharedFrame frame = engine().receive(Urgency::kWhenReady, {output.format, surface_for});
  announce(engine());
  if (!frame) return std::nullopt;
  // The frame may stay in the engine as a neighbour, which needs no result.
  const Surface result = std::exchange(frame->result, std::nullopt).value();
  if (result.format != output.format)
    throw Error("the output's format may change only once every frame that was pushed has been pulled");
  copy_frame(result, output);
  return frame->time;
}

}  // namespace smashpost
