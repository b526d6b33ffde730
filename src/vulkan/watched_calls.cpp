#include "vulkan/watched_calls.h"

#include <string_view>
#include <utility>

namespace smashpost::vulkan {
namespace {

thread_local VkResult failed_wait = VK_SUCCESS;

VKAPI_ATTR VkResult VKAPI_CALL wait_for_semaphores(VkDevice device, const VkSemaphoreWaitInfo* info, uint64_t timeout) {
  auto wait = vkGetDeviceProcAddr(device, "vkWaitSemaphoresKHR");
  if (wait == nullptr) wait = vkGetDeviceProcAddr(device, "vkWaitSemaphores");
  const VkResult result = reinterpret_cast<PFN_vkWaitSemaphores>(wait)(device, info, timeout);
  if (result < 0) failed_wait = result;
  return result;
}

VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL device_entry_point(VkDevice device, const char* name) {
  const PFN_vkVoidFunction own = vkGetDeviceProcAddr(device, name);
  const bool waits = own != nullptr && std::string_view(name).starts_with("vkWaitSemaphores");
  return waits ? reinterpret_cast<PFN_vkVoidFunction>(wait_for_semaphores) : own;
}

}  // namespace

PFN_vkVoidFunction watched_entry_point(VkInstance instance, const char* name) {
  if (std::string_view(name) == "vkGetDeviceProcAddr") return reinterpret_cast<PFN_vkVoidFunction>(device_entry_point);
  return vkGetInstanceProcAddr(instance, name);
}

VkResult take_failed_wait() { return std::exchange(failed_wait, VK_SUCCESS); }

}  // namespace smashpost::vulkan
