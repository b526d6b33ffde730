#pragma once

#include <vulkan/vulkan.h>

// The values are from the Vulkan 1.2 specification's tables "Required Limits" and "Mandatory Format Support".

inline void keep_required(VkPhysicalDeviceLimits& limits) {
  limits.maxImageDimension1D = limits.maxImageDimension2D = 4096;
  limits.maxFramebufferWidth = limits.maxFramebufferHeight = 4096;
  limits.maxImageDimension3D = 256;
  limits.maxTexelBufferElements = 65536;
  limits.maxUniformBufferRange = 16384;
  limits.maxPushConstantsSize = 128;
  limits.maxPerStageDescriptorSamplers = limits.maxPerStageDescriptorSampledImages = 16;
  limits.maxPerStageDescriptorStorageImages = 4;
  limits.maxComputeSharedMemorySize = 16384;
  limits.maxComputeWorkGroupInvocations = limits.maxComputeWorkGroupSize[0] = limits.maxComputeWorkGroupSize[1] = 128;
  limits.maxComputeWorkGroupSize[2] = 64;
}

/// A format that is not listed gets no use as an image, which is less than is required of some.
inline void keep_required(VkFormat format, VkFormatProperties& properties) {
  constexpr VkFormatFeatureFlags kDrawn = VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT | VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT |
                                          VK_FORMAT_FEATURE_BLIT_SRC_BIT | VK_FORMAT_FEATURE_BLIT_DST_BIT |
                                          VK_FORMAT_FEATURE_TRANSFER_SRC_BIT | VK_FORMAT_FEATURE_TRANSFER_DST_BIT;
  constexpr VkFormatFeatureFlags kFiltered =
      kDrawn | VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT | VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BLEND_BIT;
  properties.linearTilingFeatures = 0;
  switch (format) {
    case VK_FORMAT_R8_UNORM:
    case VK_FORMAT_R8G8_UNORM:
    case VK_FORMAT_B8G8R8A8_UNORM:
    case VK_FORMAT_R16_SFLOAT:
    case VK_FORMAT_R16G16_SFLOAT:
      properties.optimalTilingFeatures &= kFiltered;
      break;
    case VK_FORMAT_R8G8B8A8_UNORM:
    case VK_FORMAT_R16G16B16A16_SFLOAT:
      properties.optimalTilingFeatures &= kFiltered | VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT;
      break;
    case VK_FORMAT_R32_SFLOAT:
    case VK_FORMAT_R32G32_SFLOAT:
    case VK_FORMAT_R32G32B32A32_SFLOAT:
    case VK_FORMAT_R32G32B32A32_UINT:
      properties.optimalTilingFeatures &= kDrawn | VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT;
      break;
    default:
      properties.optimalTilingFeatures = 0;
  }
}
