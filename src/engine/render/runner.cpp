#include "engine/render/runner.h"

#include "cpu/cpu_backend.h"
#include "step/backend_thread.h"
#include "vulkan/devices.h"

namespace smashpost {
namespace {

bool has_hardware_gpu() {
  static const bool kFound = [] {
    const std::vector<vulkan::Device> devices = vulkan::list_devices();
    return std::any_of(devices.begin(), devices.end(),
                       [](const vulkan::Device& device) { return device.kind != vulkan::Device::Kind::kSoftware; });
  }();
  return kFound;
}

bool may_use_either(const Settings& settings, const Plan& plan) {
  return settings.backend == BackendChoice::kAuto && plan.first_that(&Traits::needs_vulkan) == nullptr;
}

}  // namespace

BackendChoice choose_backend(const Settings& settings, const Plan& plan) {
  if (may_use_either(settings, plan))
    return settings.device.empty() && !has_hardware_gpu() ? BackendChoice::kCpu : BackendChoice::kVulkan;
  if (settings.backend != BackendChoice::kCpu) return BackendChoice::kVulkan;
  if (const Step* lacking = plan.first_that(&Traits::needs_vulkan))
    throw UsageError("-backend cpu: the CPU path has no {}; use -backend auto or vulkan", lacking->label);
  return BackendChoice::kCpu;
}

template <typename Work>
void Runner::or_fall_back(Work work) {
  try {
    work();
  } catch (const vulkan::DeviceError& error) {
    kind_ = BackendChoice::kAuto;  // So that the next plan opens it anew.
    if (!may_use_either(planner_->settings(), plan_)) throw;
    context_.log.warn("{}; carrying on with the CPU", error.what());
    gpu_failed_ = true;
    open(BackendChoice::kCpu);
    backend_->configure(plan_);
    for (const SharedFrame& frame : unfinished_) backend_->submit(*frame);
  }
}

void Runner::open(BackendChoice kind) {
  if (kind == BackendChoice::kCpu) {
    backend_ = cpu::make_backend(context_.executor);
  } else {
    backend_ =
        vulkan::make_backend(context_.device->open(planner_->settings().device), context_.log, {context_.mapped.get()});
    if (context_.executor.size() > 1) backend_ = on_own_thread(std::move(backend_));
  }
  kind_ = kind;
}

void Runner::configure(std::shared_ptr<const Planner> planner, const Plan& plan) {
  const Settings& settings = planner->settings();
  const BackendChoice kind =
      gpu_failed_ && may_use_either(settings, plan) ? BackendChoice::kCpu : choose_backend(settings, plan);
  const bool same = kind == kind_ && settings.device == planner_->settings().device && context_.executor == executor_;
  executor_ = context_.executor;
  planner_ = std::move(planner);
  plan_ = plan;
  unfinished_.clear();
  or_fall_back([&] {
    if (!same) {
      kind_ = BackendChoice::kAuto;
      open(kind);
    }
    backend_->configure(plan_);
  });
}

void Runner::submit(const SharedFrame& frame) {
  unfinished_.push_back(frame);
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
    kind_ = BackendChoice::kAuto;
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
