#pragma once

#include <libplacebo/dispatch.h>
#include <libplacebo/vulkan.h>

#include <atomic>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "base/handle.h"
#include "base/image.h"
#include "base/log.h"
#include "vulkan/devices.h"
#include "vulkan/shader_cache.h"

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

class BlockPool;

/// An open device.
class Gpu {
 public:
  /// `wanted` is a device's number or part of its name; empty takes the best there is.
  Gpu(const std::string& wanted, const Log& log);
  Gpu(const Gpu&) = delete;
  Gpu& operator=(const Gpu&) = delete;
  ~Gpu();

  [[nodiscard]] pl_gpu get() const { return vulkan_->gpu; }
  [[nodiscard]] pl_dispatch dispatch() const { return dispatch_.get(); }
  [[nodiscard]] BlockPool& blocks() const { return *blocks_; }
  [[nodiscard]] const std::string& name() const { return device_.name; }
  [[nodiscard]] bool is_software() const { return device_.kind == Device::Kind::kSoftware; }
  std::string take_errors() { return instance_.take_errors(); }
  /// Says whether textures of the format, by libplacebo's name for it, can do all of `uses`, which are PL_FMT_CAP
  /// flags.
  [[nodiscard]] bool has(const char* format, int uses) const;
  /// Returns how many textures one pass may read. Vulkan promises 16.
  [[nodiscard]] size_t most_textures() const { return most_textures_; }
  /// Runs a fragment shader for every pixel of `target`.
  void fill(pl_tex target, pl_shader shader);
  /// Runs a compute shader for so many work groups.
  void compute(Size groups, pl_shader shader);
  /// Throws a DeviceError if `succeeded` is false, an error has been logged or a wait has failed.
  void check(bool succeeded, const char* doing);
  /// Whether check() has ever thrown.
  [[nodiscard]] bool failed() const { return failed_; }
  /// Hold it for any use of a device that threads share.
  [[nodiscard]] std::unique_lock<std::mutex> take_turn() { return std::unique_lock(turn_); }
  /// Logs each shader the first time that it is drawn.
  void note_shader(const std::string& source);
  /// Call it before freeing anything that a frame has used.
  ///
  /// Lavapipe's queue thread still holds a submission's semaphores after it has signalled them. Destroying one in
  /// that moment leaks, and writes to freed memory (Mesa 22.3, vk_queue_submit_cleanup).
  void prepare_to_free() const;

 private:
  Instance instance_;
  Device device_;
  size_t most_textures_ = 0;
  bool is_lavapipe_ = false;
  Handle<std::remove_pointer_t<pl_vulkan>, pl_vulkan_destroy> vulkan_;
  Handle<std::remove_pointer_t<pl_dispatch>, pl_dispatch_destroy> dispatch_;
  /// Covers any target. pl_dispatch_finish() would make vertices for each pass, and free them without
  /// prepare_to_free().
  pl_buf triangle_ = nullptr;
  std::unique_ptr<BlockPool> blocks_;
  std::optional<ShaderCache> cache_;
  std::set<size_t> shaders_;
  std::mutex turn_;
  std::atomic<bool> failed_ = false;
  bool lost_ = false;  ///< No later frame can be trusted.
};

}  // namespace smashpost::vulkan
