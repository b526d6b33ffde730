// A library to preload, which makes a working Vulkan device fail as $FAIL_GPU says:
//   start      it calls itself a discrete GPU, and cannot be opened
//   memory:N   the Nth allocation and all after it fail
//   lost:N     from the Nth submission on no work is done, and every wait reports a lost device
//   silent:N   the same, but waits report success, as Vulkan allows
// When the program ends it writes the count of submissions to stderr.

#include <dlfcn.h>
#include <vulkan/vulkan.h>

#include <cstdio>
#include <cstdlib>
#include <string>
#include <string_view>

namespace {

bool fails(std::string_view kind, int count) {
  const char* given = std::getenv("FAIL_GPU");
  const std::string_view asked = given != nullptr ? given : "";
  return asked.starts_with(kind) && (asked == kind || count >= std::stoi(std::string(asked.substr(kind.size() + 1))));
}

template <typename Function>
Function real(const char* name) {
  return reinterpret_cast<Function>(dlsym(RTLD_NEXT, name));
}

struct Counts {
  ~Counts() { std::fprintf(stderr, "submissions: %d\n", submissions); }
  int submissions = 0;
  int allocations = 0;
} counts;

VkResult create_device(VkPhysicalDevice physical, const VkDeviceCreateInfo* info, const VkAllocationCallbacks* memory,
                       VkDevice* device) {
  return fails("start", 0) ? VK_ERROR_INITIALIZATION_FAILED
                           : real<PFN_vkCreateDevice>("vkCreateDevice")(physical, info, memory, device);
}

VkResult allocate(VkDevice device, const VkMemoryAllocateInfo* info, const VkAllocationCallbacks* callbacks,
                  VkDeviceMemory* memory) {
  if (fails("memory", ++counts.allocations)) return VK_ERROR_OUT_OF_DEVICE_MEMORY;
  return real<PFN_vkAllocateMemory>("vkAllocateMemory")(device, info, callbacks, memory);
}

bool is_dropped() {
  ++counts.submissions;
  return fails("lost", counts.submissions) || fails("silent", counts.submissions);
}

VkResult submit(VkQueue queue, uint32_t /*count*/, const VkSubmitInfo* submission, VkFence fence) {
  VkSubmitInfo info = *submission;
  if (is_dropped()) info.commandBufferCount = 0;
  return real<PFN_vkQueueSubmit>("vkQueueSubmit")(queue, 1, &info, fence);
}

VkResult submit2(VkQueue queue, uint32_t /*count*/, const VkSubmitInfo2* submission, VkFence fence) {
  VkSubmitInfo2 info = *submission;
  if (is_dropped()) info.commandBufferInfoCount = 0;
  return real<PFN_vkQueueSubmit2>("vkQueueSubmit2")(queue, 1, &info, fence);
}

VkResult wait(VkDevice device, const VkSemaphoreWaitInfo* info, uint64_t timeout) {
  const VkResult result = real<PFN_vkWaitSemaphores>("vkWaitSemaphores")(device, info, timeout);
  return result == VK_SUCCESS && fails("lost", counts.submissions) ? VK_ERROR_DEVICE_LOST : result;
}

PFN_vkVoidFunction replaced(std::string_view name, PFN_vkVoidFunction own) {
  if (name == "vkCreateDevice") return reinterpret_cast<PFN_vkVoidFunction>(create_device);
  if (name == "vkAllocateMemory") return reinterpret_cast<PFN_vkVoidFunction>(allocate);
  if (name == "vkQueueSubmit") return reinterpret_cast<PFN_vkVoidFunction>(submit);
  if (own != nullptr && name.starts_with("vkQueueSubmit2")) return reinterpret_cast<PFN_vkVoidFunction>(submit2);
  return own != nullptr && name.starts_with("vkWaitSemaphores") ? reinterpret_cast<PFN_vkVoidFunction>(wait) : own;
}

}  // namespace

PFN_vkVoidFunction vkGetInstanceProcAddr(VkInstance instance, const char* pName) {
  return replaced(pName, real<PFN_vkGetInstanceProcAddr>("vkGetInstanceProcAddr")(instance, pName));
}

PFN_vkVoidFunction vkGetDeviceProcAddr(VkDevice device, const char* pName) {
  return replaced(pName, real<PFN_vkGetDeviceProcAddr>("vkGetDeviceProcAddr")(device, pName));
}

void vkGetPhysicalDeviceProperties(VkPhysicalDevice physicalDevice, VkPhysicalDeviceProperties* pProperties) {
  real<PFN_vkGetPhysicalDeviceProperties>("vkGetPhysicalDeviceProperties")(physicalDevice, pProperties);
  if (fails("start", 0)) pProperties->deviceType = VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU;
}
