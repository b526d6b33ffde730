#pragma once

#include "effects/effect.h"
#include "motion/pair.h"

namespace smashpost::effects::remix {

/// Two frames, each moved along one path to a moment between them.
struct Layer {
  std::array<Surface, 2> frames;
  std::array<int64_t, 2> numbers{};  ///< Two frames with one number are the same picture.
  motion::Path path;
  bool moves = true;  ///< False where no cell has any travel.
  /// The moments that it is averaged over, where 0 is the first frame and 1 the second.
  float from = 0;
  float until = 0;
  int taps = 1;

  /// The share of a cell's travel that leads to frame `side` at one of the taps.
  [[nodiscard]] float along(int side, int tap) const {
    return static_cast<float>(side) -
           std::lerp(from, until, (static_cast<float>(tap) + 0.5F) / static_cast<float>(taps));
  }
  [[nodiscard]] bool reads(int side) const {
    return std::ranges::any_of(path.pixels, [&](const motion::PathCell& cell) { return cell.shares[side] > 0; });
  }
};

/// The note that a frame must have. At each pixel, the shares of all its layers add up to 1.
using Layers = std::shared_ptr<const std::vector<Layer>>;

/// Draws a new frame as the sum of layers. The engine runs it in a plan of its own, ahead of the chain, with the
/// nearest frame as its input. That gives it the HUD and alpha.
struct Remix {
  static constexpr Traits kTraits{.part = Part::kScene, .reach = Reach::kFrame, .has_code_kernel = true};

  bool in_light = false;  ///< The frames are decoded from sRGB before they are mixed, and the sum is encoded again.

  bool operator==(const Remix&) const = default;
  /// The whole plan, for frames of one format.
  [[nodiscard]] Plan plan_for(Format format) const;

  Picture operator()(const Picture& nearest, const Scene& scene) const;
  [[nodiscard]] cpu::KernelPtr kernel(const cpu::Setup& setup) const;
  [[nodiscard]] cpu::CodeKernelPtr code_kernel(const cpu::Setup& setup) const;
  void draw(vulkan::Chain& chain) const;
};

}  // namespace smashpost::effects::remix
