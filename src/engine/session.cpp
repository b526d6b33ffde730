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
      processor_.emplace(settings, log_, nullptr, files_);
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

Processor& Session::processor_for(const Input& input, const Frame& output) {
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

void Session::process(Input input, const Frame& output) {
  if (queued_ > 0) throw Error("frames that were sent are still waiting; receive or flush them first");
  if (input.picture.planes[0] == output.planes[0]) input.picture = copy_.emplace(input.picture).view();
  Processor& engine = processor_for(input, output);
  engine.process(input, output);
  announce(engine);
}

void Session::send(const Input& input, const Frame& output) {
  if (input.picture.planes[0] == output.planes[0])
    throw Error("a frame that is sent needs other pixels for its output");
  Processor& engine = processor_for(input, output);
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
}

}  // namespace smashpost
