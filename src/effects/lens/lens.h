#pragma once

#include "effects/effect.h"

namespace smashpost::effects::lens {

struct LensShape {
  float distortion = 0;
  float dispersion = 0;  ///< How much more blue is bent than red.
  float scale = 1;

  bool operator==(const LensShape&) const = default;
  /// Of the light at `t` along the spectrum, from 0 to 1.
  [[nodiscard]] float bend(float t) const { return distortion + 0.6F * dispersion * t; }
};

/// The CPU's shortcut for 8-bit output. A channel that smears over few pixels needs only one, two or three taps that
/// have the same mean and spread as its whole spectrum.
class FewTaps {
 public:
  /// The pixels of a run this long all take the same number.
  static constexpr int kRun = 16;

  FewTaps(const LensShape& shape, Size size);
  /// How many taps pixel (x, y) takes for each channel, or 0 where it needs the whole spectrum.
  [[nodiscard]] int count_at(int x, int y) const;

  Rgb mean;  ///< Of each channel's bend.
  Rgb spread;

 private:
  float scale_;
  Size size_;
};

/// Radial distortion, with more of it towards blue.
struct Lens {
  static constexpr Traits kTraits{.part = Part::kScene,
                                  .reach = Reach::kFrame,
                                  .takes = Space::kLight,
                                  .has_code_kernel = true,
                                  .moves_only = true};

  /// One point along the spectrum. Each channel's weights add up to 1.
  struct Colour {
    float t;
    Rgb weight;
  };

  LensShape shape;

  bool operator==(const Lens&) const = default;
  static void declare(OptionTable& table, Settings& settings);
  static void plan(Request& request);

  Picture operator()(const Picture& light, const Scene& scene) const;
  [[nodiscard]] cpu::KernelPtr kernel(const cpu::Setup& setup) const;
  [[nodiscard]] cpu::CodeKernelPtr code_kernel(const cpu::Setup& setup) const;
  void draw(vulkan::Chain& chain) const;

  [[nodiscard]] std::vector<Colour> spectrum() const;
};

}  // namespace smashpost::effects::lens
