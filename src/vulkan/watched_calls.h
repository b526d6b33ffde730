#pragma once

#include <vulkan/vulkan.h>

// libplacebo takes a wait that failed for one that ended, and so hands back frames that a lost device never drew. It
// is given entry points that note such failures.

namespace smashpost::vulkan {

VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL watched_entry_point(VkInstance instance, const char* name);

/// The failure of a wait on this thread since the last call, or VK_SUCCESS.
VkResult take_failed_wait();

}  // namespace smashpost::vulkan
