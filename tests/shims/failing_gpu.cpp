// A library to preload, which makes a working Vulkan device behave as $FAIL_GPU says:
//   start      it calls itself a discrete GPU, and cannot be opened
//   memory:N   the Nth allocation and all after it fail
//   lost:N     from the Nth submission on no work is done, and every wait reports a lost device
//   silent:N   the same, but waits report success, as Vulkan allows
//   crash      the process dies at the first submission
//   slow       each submission takes 10 ms longer
//   maths      mix() blends the wrong way round, with no error
//   edge       nothing is drawn past the 200th column, with no error
//   least      it has only the formats and limits that Vulkan requires
// With $GPU_DRIVER set it calls itself a discrete GPU, with that number as its driver's version.
// With $FAIL_GPU set to anything, the program ends by writing what it has counted to stderr.

#include <dlfcn.h>
#include <vulkan/vulkan.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <string_view>
#include <thread>
#include <vector>

#include "least_device.h"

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
  ~Counts() {
    if (std::getenv("FAIL_GPU") == nullptr) return;
    std::fprintf(stderr, "submissions: %d\nallocations: %d\nidle waits: %d\ndispatches: %d\ntransfers: %s\n",
                 submissions, allocations, idle_waits, dispatches, transfers.c_str());
  }
  int idle_waits = 0;
  int dispatches = 0;
  std::string transfers;  ///< This has a U for each upload of a plane 128 texels wide, and a D for each download.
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
  if (fails("crash", 0)) std::raise(SIGKILL);
  if (fails("slow", 0)) std::this_thread::sleep_for(std::chrono::milliseconds(10));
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

VkResult wait_until_idle(VkDevice device) {
  ++counts.idle_waits;
  return real<PFN_vkDeviceWaitIdle>("vkDeviceWaitIdle")(device);
}

VkResult create_shader(VkDevice device, const VkShaderModuleCreateInfo* info, const VkAllocationCallbacks* memory,
                       VkShaderModule* shader) {
  constexpr uint32_t kExtendedInstruction = 12;
  constexpr uint32_t kMix = 46;
  std::vector<uint32_t> words(info->pCode, info->pCode + info->codeSize / 4);
  for (size_t at = 5; fails("maths", 0) && at < words.size(); at += words[at] >> 16) {
    if ((words[at] & 0xFFFF) == kExtendedInstruction && words[at + 4] == kMix) std::swap(words[at + 5], words[at + 6]);
  }
  VkShaderModuleCreateInfo changed = *info;
  changed.pCode = words.data();
  return real<PFN_vkCreateShaderModule>("vkCreateShaderModule")(device, &changed, memory, shader);
}

void set_scissor(VkCommandBuffer commands, uint32_t first, uint32_t /*count*/, const VkRect2D* given) {
  VkRect2D scissor = *given;
  if (fails("edge", 0)) scissor.extent.width = std::min(scissor.extent.width, 200U);
  real<PFN_vkCmdSetScissor>("vkCmdSetScissor")(commands, first, 1, &scissor);
}

void dispatch(VkCommandBuffer commands, uint32_t x, uint32_t y, uint32_t z) {
  ++counts.dispatches;
  real<PFN_vkCmdDispatch>("vkCmdDispatch")(commands, x, y, z);
}

void upload(VkCommandBuffer commands, VkBuffer from, VkImage to, VkImageLayout layout, uint32_t count,
            const VkBufferImageCopy* region) {
  if (region->imageExtent.width == 128) counts.transfers += 'U';
  real<PFN_vkCmdCopyBufferToImage>("vkCmdCopyBufferToImage")(commands, from, to, layout, count, region);
}

void download(VkCommandBuffer commands, VkImage from, VkImageLayout layout, VkBuffer to, uint32_t count,
              const VkBufferImageCopy* region) {
  if (region->imageExtent.width == 128) counts.transfers += 'D';
  real<PFN_vkCmdCopyImageToBuffer>("vkCmdCopyImageToBuffer")(commands, from, layout, to, count, region);
}

void disguise(VkPhysicalDeviceProperties& properties) {
  const char* driver = std::getenv("GPU_DRIVER");
  if (driver != nullptr) properties.driverVersion = std::stoi(driver);
  if (driver != nullptr || fails("start", 0)) properties.deviceType = VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU;
  if (fails("least", 0)) keep_required(properties.limits);
}

void properties2(VkPhysicalDevice device, VkPhysicalDeviceProperties2* properties) {
  real<PFN_vkGetPhysicalDeviceProperties2>("vkGetPhysicalDeviceProperties2")(device, properties);
  disguise(properties->properties);
}

void format_properties(VkPhysicalDevice device, VkFormat format, VkFormatProperties* properties) {
  real<PFN_vkGetPhysicalDeviceFormatProperties>("vkGetPhysicalDeviceFormatProperties")(device, format, properties);
  if (fails("least", 0)) keep_required(format, *properties);
}

void format_properties2(VkPhysicalDevice device, VkFormat format, VkFormatProperties2* properties) {
  real<PFN_vkGetPhysicalDeviceFormatProperties2>("vkGetPhysicalDeviceFormatProperties2")(device, format, properties);
  if (fails("least", 0)) keep_required(format, properties->formatProperties);
}

PFN_vkVoidFunction replaced(std::string_view name, PFN_vkVoidFunction own) {
  if (name.ends_with("KHR")) name.remove_suffix(3);
  const auto offer = [&](std::string_view replaces, auto function) {
    if (own != nullptr && name == replaces) own = reinterpret_cast<PFN_vkVoidFunction>(function);
  };
  offer("vkCreateDevice", create_device);
  offer("vkAllocateMemory", allocate);
  offer("vkQueueSubmit", submit);
  offer("vkQueueSubmit2", submit2);
  offer("vkWaitSemaphores", wait);
  offer("vkCreateShaderModule", create_shader);
  offer("vkCmdSetScissor", set_scissor);
  offer("vkCmdDispatch", dispatch);
  offer("vkCmdCopyBufferToImage", upload);
  offer("vkCmdCopyImageToBuffer", download);
  offer("vkGetPhysicalDeviceProperties", vkGetPhysicalDeviceProperties);
  offer("vkGetPhysicalDeviceProperties2", properties2);
  offer("vkGetPhysicalDeviceFormatProperties", format_properties);
  offer("vkGetPhysicalDeviceFormatProperties2", format_properties2);
  return own;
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
  disguise(*pProperties);
}

VkResult vkDeviceWaitIdle(VkDevice device) { return wait_until_idle(device); }
