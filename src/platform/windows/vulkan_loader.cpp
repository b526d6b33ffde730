#include <vulkan/vulkan_core.h>

#include "platform/windows/wide.h"

// The few Vulkan calls that smashpost makes itself. They go to vulkan-1.dll if there is one. Linking it would keep the
// program from starting on a machine with no Vulkan driver.

namespace {

template <typename Function>
Function from_loader(const char* name) {
  static const HMODULE kLoader = LoadLibraryExW(L"vulkan-1.dll", nullptr, LOAD_LIBRARY_SEARCH_DEFAULT_DIRS);
  return kLoader == nullptr ? nullptr
                            : reinterpret_cast<Function>(reinterpret_cast<void*>(GetProcAddress(kLoader, name)));
}

}  // namespace

#define LOADED(name) from_loader<PFN_##name>(#name)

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
