#include "engine/render/runner.h"

#include "cpu/cpu_backend.h"
#include "step/backend_thread.h"
#include "vulkan/devices.h"

namespace smashpost {
namespace {

bool may_use_either(const Settings& settings, const Plan& plan) {
  return settings.backend == BackendChoice::kAuto && plan.first_that(&Traits::needs_vulkan) == nullptr;
}

}  // namespace

void check_backend(const Settings& settings, const Plan& plan) {
  const Step* lacking = plan.first_that(&Traits::needs_vulkan);
  if (settings.backend == BackendChoice::kCpu && lacking != nullptr)
    throw UsageError("-backend cpu: the CPU path has no {}; use -backend auto or vulkan", lacking->label);
}

template <typename Work>
void Runner::or_fall_back(Work work) {
  try {
    work();
  } catch (const vulkan::DeviceError& error) {
    is_usable_ = false;
    if (!may_use_either(planned_->planner->settings(), planned_->plan)) throw;
    context_.log.warn("{}; carrying on with the CPU", error.what());
    gpu_failed_ = true;
    open(std::nullopt);
    for (const auto& [frame, planned] : unfinished_) {
      backend_->configure(planned->plan);
      backend_->submit(*frame);
    }
    backend_->configure(planned_->plan);
  }
}

Runner::Device Runner::device_for(const Planned& planned) const {
  const Settings& settings = planned.planner->settings();
  check_backend(settings, planned.plan);
  if (settings.backend == BackendChoice::kVulkan) return settings.device;
  if (settings.backend == BackendChoice::kCpu || (gpu_failed_ && may_use_either(settings, planned.plan)))
    return std::nullopt;
  return context_.chooser->choose(settings, planned.plan, planned.replan, context_.executor);
}

void Runner::open(const Device& device) {
  is_usable_ = false;
  if (device) {
    backend_ = vulkan::make_backend(context_.device->open(*device), context_.log, {context_.mapped.get()});
    if (context_.executor.size() > 1) backend_ = on_own_thread(std::move(backend_));
  } else {
    backend_ = cpu::make_backend(context_.executor);
  }
  device_ = device;
  executor_ = context_.executor;
  is_usable_ = true;
}

bool Runner::continues_with(const Planned& planned) const {
  return is_usable_ && planned.planner == planned_->planner && planned.plan.has_shape_of(planned_->plan) &&
         (!device_ || trial::kind_of(planned.plan) == trial::kind_of(planned_->plan));
}

void Runner::configure(const std::shared_ptr<const Planned>& planned) {
  const bool continues = continues_with(*planned);
  planned_ = planned;
  const bool was_usable = std::exchange(is_usable_, false);  // This stays so if the choice throws.
  or_fall_back([&] {
    const Device device = continues ? device_ : device_for(*planned);
    is_usable_ = was_usable && device == device_ && (continues || context_.executor == executor_);
    if (!is_usable_) open(device);
    backend_->configure(planned->plan);
  });
}

void Runner::submit(const SharedFrame& frame) {
  unfinished_.emplace_back(frame, planned_);
  try {
    or_fall_back([&] { backend_->submit(*frame); });
  } catch (...) {
    unfinished_.pop_back();
    throw;
  }
}

void Runner::drop_oldest() noexcept {
  try {
    finish_oldest();
  } catch (const std::exception&) {
    is_usable_ = false;
  }
}

void Runner::finish_oldest() {
  try {
    or_fall_back([&] { backend_->finish_oldest(); });
  } catch (...) {
    unfinished_.pop_front();
    throw;
  }
  unfinished_.pop_front();
}

}  // namespace smashpost
