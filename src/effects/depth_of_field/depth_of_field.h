#pragma once

#include <optional>

#include "effects/effect.h"

namespace smashpost::effects::depth_of_field {

/// Spreads each pixel over its blur circle, by gathering. A circle's radius is in pixels, and negative in front of the
/// focus.
struct DepthOfField {
  static constexpr Traits kTraits{
      .part = Part::kScene, .reach = Reach::kFrame, .takes = Space::kLight, .needs_depth = true, .measures = true};
  /// A circle wider than this many pixels of a level is gathered from the next, which is half the size.
  static constexpr float kLevelReach = 8;
  static constexpr int kLevels = 4;
  /// Each tile learns the widest foreground blur that can reach it, so that most pixels need not look for any.
  static constexpr int kTile = 16;

  enum class Mode { kAuto, kOff, kLens, kManual };
  Mode mode = Mode::kAuto;
  std::string depth;
  float depth_scale = 1;
  std::optional<float> focus;  ///< Metres; unset is autofocus.
  float focal_length = 20;
  float f_stop = 16;
  float sharp_circle = 0.03F;
  std::array<float, 2> in_front{1, 2};
  std::array<float, 2> behind{1, 3};
  std::optional<float> max_blur;  ///< A diameter in pixels.
  bool pentagon = false;
  float feather = 0.4F;

  /// One frame's note.
  struct Focus {
    std::shared_ptr<const Image<float>> metres;
    float distance = 1;
    float at_infinity = 0;  ///< The radius for a point infinitely far away.
    float sharp = 0;        ///< The radius that no eye can see.
    float widest = 0;
  };

  bool operator==(const DepthOfField&) const = default;
  static void declare(OptionTable& table, Settings& settings);
  static void plan(Request& request);

  void measure(const Plan& plan, Frame& frame, ByType& history) const;
  Picture operator()(const Picture& light, const Scene& scene) const;
  [[nodiscard]] cpu::KernelPtr kernel(const cpu::Setup& setup) const;
  void draw(vulkan::Chain& chain) const;

  [[nodiscard]] bool enabled() const { return mode == Mode::kAuto ? !depth.empty() : mode != Mode::kOff; }
  /// The tiles either side that a foreground blur can reach.
  static int tile_reach(const Focus& lens) { return static_cast<int>(lens.widest) / kTile + 2; }
  /// The least of each tile's neighbours within `reach`.
  static Image<float> spread(const Image<float>& tiles, int reach);
};

}  // namespace smashpost::effects::depth_of_field
