#include "engine/choose_backend.h"

#include <algorithm>

#include "base/error.h"
#include "cpu/cpu_backend.h"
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

}  // namespace

BackendChoice choose_backend(const Settings& settings, const Plan& plan) {
  const std::string missing = cpu::missing_stage(plan);
  if (settings.backend == BackendChoice::kCpu && !missing.empty()) {
    throw UsageError("-backend cpu: the CPU path has no {}; use -backend auto or vulkan", missing);
  }
  if (settings.backend != BackendChoice::kAuto) return settings.backend;
  return missing.empty() && settings.device.empty() && !has_hardware_gpu() ? BackendChoice::kCpu
                                                                           : BackendChoice::kVulkan;
}

}  // namespace smashpost
