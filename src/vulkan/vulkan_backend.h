#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <string>

#include "base/log.h"
#include "frame/mapped_memory.h"
#include "step/backend.h"
#include "vulkan/devices.h"

namespace smashpost::vulkan {

class Gpu;

/// Opens a device when it is first asked for, and keeps it for every back end that is made from here. Those may run on
/// different threads.
class SharedDevice {
 public:
  explicit SharedDevice(Log log) : log_(std::move(log)) {}

  /// `wanted` is a device's number or part of its name; empty takes the best there is. One that failed is opened anew.
  std::shared_ptr<Gpu> open(const std::string& wanted);
  /// Closes the device, unless a back end is using it.
  void close(const std::string& wanted);
  /// Says whether any device has been opened. No other thread may be in open().
  [[nodiscard]] bool has_opened() const { return !gpus_.empty(); }

 private:
  Log log_;
  std::mutex mutex_;
  std::map<std::string, std::shared_ptr<Gpu>> gpus_;  ///< Each is here under the name that it was asked for by.
};

struct Setup {
  MappedMemory* mapped = nullptr;  ///< The back end lends the device's memory through this, while it lives.
  /// After this it starts no more passes, each of which may take long to compile, and throws OutOfTime.
  Deadline deadline = Deadline::max();
};

std::unique_ptr<Backend> make_backend(std::shared_ptr<Gpu> gpu, const Log& log, const Setup& setup = {});

}  // namespace smashpost::vulkan
