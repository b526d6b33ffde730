#pragma once

#include <chrono>
#include <string>
#include <vector>

#include "base/error.h"

namespace smashpost::vulkan {

/// The device cannot start, has run out of memory, is lost, or cannot take the frame.
class DeviceError : public Error {
 public:
  using Error::Error;
};

/// The device works, but lacks a format or a size that Vulkan does not require and this job needs.
class Unsupported : public DeviceError {
 public:
  using DeviceError::DeviceError;
};

using Deadline = std::chrono::steady_clock::time_point;

/// Work on the device has run past its deadline.
class OutOfTime : public DeviceError {
 public:
  using DeviceError::DeviceError;
};

struct Device {
  enum class Kind { kDiscrete, kIntegrated, kVirtual, kSoftware };  ///< Best first.
  std::string name;
  Kind kind = Kind::kSoftware;
  std::string driver;  ///< This has its name and version.
};

/// In the order that `-device` numbers them. Empty when there is no Vulkan driver.
std::vector<Device> list_devices();
/// Returns the number of the device that `wanted` means, as SharedDevice::open() reads it.
size_t find_device(const std::vector<Device>& devices, const std::string& wanted);

/// Returns libplacebo's name and version.
std::string library_version();

}  // namespace smashpost::vulkan
