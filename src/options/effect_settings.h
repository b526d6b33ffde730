#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "color/tone.h"

// The settings of the post chain's effects. options/effects.cpp gives each field's name, range and meaning.

namespace smashpost {

struct ToneSettings {
  ToneMapper mapper = ToneMapper::kGame;
  std::optional<float> exposure = 1;  ///< Unset is automatic.
  float key = 0.5F;
  float speed = 2;
};

struct DofSettings {
  enum class Mode { kAuto, kOff, kLens, kManual };
  Mode mode = Mode::kAuto;
  std::string depth;
  float depth_scale = 1;
  std::optional<float> focus;  ///< Metres; unset is autofocus.
  float focal_length = 20;
  float f_stop = 16;
  float sharp_circle = 0.03F;
  std::array<float, 2> near{1, 2};
  std::array<float, 2> far{1, 3};
  std::optional<float> max_blur;
  bool pentagon = false;
  float feather = 0.4F;

  [[nodiscard]] bool enabled() const { return mode == Mode::kAuto ? !depth.empty() : mode != Mode::kOff; }
};

struct MotionBlurSettings {
  bool enabled = false;
  int samples = 16;
  float framerate = 24;
  float randomness = 0.2F;
  float min_distance = 0.01F;
  float max_distance = 1;
  float radial = 0;
};

struct LensSettings {
  float distortion = 0;
  float dispersion = 0;
  float scale = 1;
  bool operator==(const LensSettings&) const = default;
};

struct AdjustSettings {
  static constexpr std::array<float, 16> kIdentity{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
  float brightness = 0;
  float contrast = 1;
  float saturation = 1;
  std::array<float, 16> matrix = kIdentity;
};

struct VignetteSettings {
  float strength = 0;
  std::array<float, 2> size{0.5F, 0.3F};
  float roundness = 1;
  float feather = 0.4F;
};

struct GrainSettings {
  float strength = 0;
  bool coloured = false;
  int seed = 0;
};

struct FinishSettings {
  float sharpen = 0;
  std::vector<std::string> shaders;
  VignetteSettings vignette;
  GrainSettings grain;
  int pixel_size = 1;
};

}  // namespace smashpost
