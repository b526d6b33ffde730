#pragma once

#include "effects/effect.h"

namespace smashpost::effects::motion_blur {

/// After McGuire et al., "A Reconstruction Filter for Plausible Motion Blur" (2012), without its depth.
///
/// A streak is the path of a pixel while the shutter is open, in pixels. It is centred on the pixel.
struct MotionBlur {
  static constexpr Traits kTraits{.part = Part::kScene, .reach = Reach::kFrame, .takes = Space::kLight, .smears = true};
  static constexpr int kTile = 32;
  /// Tiles that a streak may spread past its object.
  static constexpr int kSpread = 5;

  bool enabled = false;
  int samples = 16;
  float framerate = 24;
  float randomness = 0.2F;
  float min_distance = 0.01F;
  float max_distance = 1;
  float radial = 0;
  /// Set for optical flow, which is noisy, and not for an engine's vectors. The flow is then steadied, and each pixel
  /// follows its own streak, since smooth flow already reaches past a moving object.
  bool follows_flow = false;

  bool operator==(const MotionBlur&) const = default;
  static void declare(OptionTable& table, Settings& settings);
  static void plan(Request& request);

  Picture operator()(const Picture& light, const Scene& scene) const;
  [[nodiscard]] cpu::KernelPtr kernel(const cpu::Setup& setup) const;
  void draw(vulkan::Chain& chain) const;

  [[nodiscard]] Motion::Field field_of(const Frame& frame) const;
  /// How many steps of the frame's motion the shutter is open for.
  [[nodiscard]] float open_for(const Frame& frame) const {
    return static_cast<float>(1 / (framerate * frame.interval * frame.motion->frames_spanned));
  }
  /// From each tile's longest streak to the longest that can reach it.
  static Image<Offset> spread(const Image<Offset>& longest);
};

}  // namespace smashpost::effects::motion_blur
