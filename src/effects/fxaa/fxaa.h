#pragma once

#include "effects/antialiasing/edge_blends.h"

namespace smashpost::effects::fxaa {

/// FXAA, from Lottes's description (NVIDIA, 2009). Edges are found on 8-bit luma, and blended in linear light.
struct Fxaa {
  static constexpr Traits kTraits{.reach = Reach::kFrame, .has_code_kernel = true};

  /// A pixel's contrast must also be the brightest luma over 2 to this power.
  static constexpr int kContrastShift = 3;
  /// How far along an edge each step of a search looks.
  static constexpr std::array kSteps{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 14, 16, 18, 20, 22, 26, 30, 34, 38};

  float subpixel = 0.25F;
  /// The least contrast of an edge, in display values. Below this a game's textures lose more than its edges gain.
  float threshold = 0.25F;

  bool operator==(const Fxaa&) const = default;
  static void declare(OptionTable& table, Settings& settings);
  static void plan(Request& request);

  Picture operator()(const Picture& display, const Scene& scene) const;
  [[nodiscard]] cpu::KernelPtr kernel(const cpu::Setup& setup) const;
  [[nodiscard]] cpu::CodeKernelPtr code_kernel(const cpu::Setup& setup) const;
  void draw(vulkan::Chain& chain) const;

  /// How pixel (x, y) is blended, from the luma of the picture.
  [[nodiscard]] Blend blend_at(const Image<uint8_t>& codes, int x, int y) const;
  [[nodiscard]] int least_contrast() const { return std::max(static_cast<int>(std::ceil(threshold * 255)), 1); }
};

}  // namespace smashpost::effects::fxaa
