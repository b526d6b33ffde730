#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "base/image.h"
#include "lut/image_layout.h"
#include "options/effect_settings.h"

// What the user asked for. options/table.cpp gives each field's name, range and meaning.

namespace smashpost {

enum class Source { kAuto, kGameplay, kLinear, kRender };
inline constexpr std::array kSourceNames{"auto", "gameplay", "linear", "render"};

enum class BloomMode { kAuto, kOff, kGame, kPyramid, kGlow };
inline constexpr std::array kBloomNames{"auto", "off", "game", "pyramid", "glow"};

enum class BackendChoice { kAuto, kVulkan, kCpu };
inline constexpr std::array kBackendNames{"auto", "vulkan", "cpu"};

enum class AaMode { kOff, kFxaa, kSmaa, kTaa, kSmaaT2x, kTaaFxaa };
inline constexpr std::array kAaNames{"off", "fxaa", "smaa", "taa", "smaa-t2x", "taa+fxaa"};

enum class Jitter { kNone, kHalton };
enum class FlowQuality { kFast, kBalanced, kBest };
enum class MotionUnits { kPixels, kUv };
enum class DebugView { kOff, kFlow, kConfidence };

struct AaSettings {
  AaMode mode = AaMode::kOff;
  Size size;  ///< Of the output; 0x0 keeps the input's.
  float taa_sharpen = 0;
  float fxaa_subpixel = 0.5F;
};

struct MotionSettings {
  Jitter jitter = Jitter::kNone;
  FlowQuality quality = FlowQuality::kBalanced;
  std::string vectors;
  MotionUnits units = MotionUnits::kPixels;
  std::array<float, 2> scale{1, 1};
  bool operator==(const MotionSettings&) const = default;
};

struct LutCue {
  double time = 0;
  std::string file;  ///< Takes the place of `-lut`. Empty for none.
};

struct LutSettings {
  std::string any;  ///< Goes to the slot that its extension picks.
  std::string stage;
  std::string display;
  std::string log;
  std::string baked;
  std::vector<LutCue> cues;
  double fade = 0;  ///< Seconds.
  ImageLayout layout = ImageLayout::kAuto;
  Interpolation interpolation = Interpolation::kTetrahedral;
  float strength = 1;
};

struct BloomSettings {
  BloomMode mode = BloomMode::kAuto;
  std::optional<float> strength;  ///< Unset takes the mode's own.
  std::optional<float> threshold;
  bool karis = true;
  float radius = 5;
  float scale = 0.33F;
};

struct Rectangle {
  int x = 0;
  int y = 0;
  Size size;
  bool operator==(const Rectangle&) const = default;
};

/// At most one of the fields is set.
struct HudSettings {
  std::string mask;
  std::vector<Rectangle> rectangles;
  bool automatic = false;
  bool operator==(const HudSettings&) const = default;
};

/// Where the chain stops, for pictures of its stages. No option sets it.
enum class StopAt { kEnd, kScene, kBloom, kToneStep };

struct Settings {
  Source source = Source::kAuto;
  LutSettings lut;
  BloomSettings bloom;
  HudSettings hud;
  AaSettings aa;
  MotionSettings motion;
  DofSettings dof;
  MotionBlurSettings motion_blur;
  LensSettings lens;
  ToneSettings tone;
  AdjustSettings adjust;
  FinishSettings finish;
  std::string config;
  DebugView view = DebugView::kOff;
  StopAt stop = StopAt::kEnd;
  BackendChoice backend = BackendChoice::kAuto;
  std::string device;
  int threads = 0;
};

}  // namespace smashpost
