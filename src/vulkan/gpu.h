#pragma once

#include <libplacebo/dispatch.h>
#include <libplacebo/vulkan.h>

#include <mutex>
#include <string>
#include <vector>

#include "base/handle.h"
#include "base/log.h"
#include "vulkan/devices.h"

namespace smashpost::vulkan {

/// A Vulkan instance, and the messages libplacebo sends about it.
///
/// With SMASHPOST_VALIDATE=1 in the environment it loads the validation layers, and their errors fail the frame.
class Instance {
 public:
  explicit Instance(Log log);

  /// Empty when there is no Vulkan driver.
  [[nodiscard]] std::vector<Device> devices() const;
  /// The errors logged since the last call, one a line.
  std::string take_errors();

 private:
  friend class Gpu;
  [[nodiscard]] std::vector<VkPhysicalDevice> physical_devices() const;
  static void receive(void* self, pl_log_level level, const char* message);

  Log log_;
  std::mutex mutex_;
  std::string errors_;
  Handle<std::remove_pointer_t<pl_log>, pl_log_destroy> placebo_log_;
  Handle<std::remove_pointer_t<pl_vk_inst>, pl_vk_inst_destroy> instance_;
};

/// An open device.
class Gpu {
 public:
  /// `wanted` is a device's number or part of its name; empty takes the best there is.
  Gpu(const std::string& wanted, const Log& log);

  [[nodiscard]] pl_gpu get() const { return vulkan_->gpu; }
  [[nodiscard]] pl_dispatch dispatch() const { return dispatch_.get(); }
  [[nodiscard]] const std::string& name() const { return name_; }
  std::string take_errors() { return instance_.take_errors(); }
  /// Throws if `succeeded` is false or an error has been logged.
  void check(bool succeeded, const char* doing);

 private:
  Instance instance_;
  std::string name_;
  Handle<std::remove_pointer_t<pl_vulkan>, pl_vulkan_destroy> vulkan_;
  Handle<std::remove_pointer_t<pl_dispatch>, pl_dispatch_destroy> dispatch_;
};

}  // namespace smashpost::vulkan
