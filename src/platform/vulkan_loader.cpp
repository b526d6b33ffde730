#include <vulkan/vulkan_core.h>

#include "platform/process.h"

// The few Vulkan calls that smashpost makes itself, for the Windows zip and the Linux archive. They go to the system's
// loader if there is one. Linking it would keep the program from starting on a machine with no Vulkan driver.

#define LOADED(name) reinterpret_cast<PFN_##name>(smashpost::platform::vulkan_function(#name))

PFN_vkVoidFunction vkGetInstanceProcAddr(VkInstance instance, const char* name) {
  const auto own = LOADED(vkGetInstanceProcAddr);
  return own != nullptr ? own(instance, name) : nullptr;
}

// The rest are called only once that has found something.

PFN_vkVoidFunction vkGetDeviceProcAddr(VkDevice device, const char* name) {
  return LOADED(vkGetDeviceProcAddr)(device, name);
}

VkResult vkCreateInstance(const VkInstanceCreateInfo* info, const VkAllocationCallbacks* allocator,
                          VkInstance* instance) {
  return LOADED(vkCreateInstance)(info, allocator, instance);
}

VkResult vkEnumeratePhysicalDevices(VkInstance instance, uint32_t* count, VkPhysicalDevice* devices) {
  return LOADED(vkEnumeratePhysicalDevices)(instance, count, devices);
}

void vkGetPhysicalDeviceProperties(VkPhysicalDevice device, VkPhysicalDeviceProperties* properties) {
  LOADED(vkGetPhysicalDeviceProperties)(device, properties);
}

VkResult vkDeviceWaitIdle(VkDevice device) { return LOADED(vkDeviceWaitIdle)(device); }
