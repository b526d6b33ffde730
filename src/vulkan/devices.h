#pragma once

#include <string>
#include <vector>

namespace smashpost::vulkan {

struct Device {
  enum class Kind { kDiscrete, kIntegrated, kVirtual, kSoftware };  ///< Best first.
  std::string name;
  Kind kind = Kind::kSoftware;
};

/// In the order that `-device` numbers them. Empty when there is no Vulkan driver.
std::vector<Device> list_devices();

}  // namespace smashpost::vulkan
