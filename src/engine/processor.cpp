#include "engine/processor.h"

#include "base/limits.h"
#include "cpu/cpu_backend.h"
#include "engine/choose_backend.h"
#include "vulkan/vulkan_backend.h"

namespace smashpost {

Processor::Processor(const Settings& settings, const Log& log) : log_(log), planner_(settings, log) {}

Size Processor::output_size(Size input) const { return input; }

const Plan& Processor::prepare(const Format& input, const Format& output, double /*time*/) {
  if (plan_ && planned_input_ == input && plan_->output == output) return *plan_;
  check_frame_size(input.size.width, input.size.height);
  finish_all();
  plan_.reset();
  Plan plan = planner_.plan(input, output);
  const Settings& settings = planner_.settings();
  const BackendChoice kind = choose_backend(settings, plan);
  if (kind != backend_kind_) {
    backend_ =
        kind == BackendChoice::kCpu ? cpu::make_backend(settings.threads) : vulkan::make_backend(settings.device, log_);
    backend_kind_ = kind;
  }
  backend_->configure(plan);
  planned_input_ = input;
  return plan_.emplace(std::move(plan));
}

void Processor::submit(const Input& input, const Frame& output) {
  prepare(input.picture.format, output.format, input.time);
  const FrameJob work{input.picture, output};
  backend_->submit(work);
  jobs_.push_back({work});
}

void Processor::finish_oldest() {
  const bool finished = jobs_.front().finished;
  jobs_.pop_front();
  if (!finished) backend_->finish_oldest();
}

void Processor::finish_all() {
  for (Job& job : jobs_) {
    if (!std::exchange(job.finished, true)) backend_->finish_oldest();
  }
}

void Processor::process(const Input& input, const Frame& output) {
  submit(input, output);
  finish_oldest();
}

}  // namespace smashpost
