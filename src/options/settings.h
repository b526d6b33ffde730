#pragma once

#include <array>
#include <string>

#include "base/by_type.h"
#include "base/image.h"

namespace smashpost {

enum class Source { kAuto, kGameplay, kLinear, kRender };
inline constexpr auto kSourceNames = std::to_array({"auto", "gameplay", "linear", "render"});

enum class BackendChoice { kAuto, kVulkan, kCpu };
inline constexpr auto kBackendNames = std::to_array({"auto", "vulkan", "cpu"});

/// What `-size` does with a picture of another shape.
enum class Fitting { kPad, kCrop, kBlur, kStretch };
inline constexpr auto kFitNames = std::to_array({"pad", "crop", "blur", "stretch"});

/// The parts of the chain, in order.
enum class Part { kScene, kBloom, kTone, kDisplay };

/// What the user asked for. Each effect's settings are here by their type: `settings.of<Vignette>()`.
struct Settings : ByType {
  Source source = Source::kAuto;
  Size size;  ///< Of the output. 0x0 keeps the input's.
  Fitting fit = Fitting::kPad;
  std::string config;
  Part last_part = Part::kDisplay;  ///< Where the chain stops, for pictures of its stages. No option sets it.
  BackendChoice backend = BackendChoice::kAuto;
  std::string device;
  int threads = 0;
};

/// The headings that the processing options are listed under.
namespace group {
inline constexpr const char* kColour = "Source and LUTs";
inline constexpr const char* kScreen = "The HUD, menus and matches";
inline constexpr const char* kRetiming = "Frame rate and speed";
inline constexpr const char* kAntialiasing = "Anti-aliasing and motion";
inline constexpr const char* kDepthOfField = "Depth of field";
inline constexpr const char* kMotionBlur = "Motion blur";
inline constexpr const char* kLens = "Lens";
inline constexpr const char* kLight = "Exposure, bloom and tone";
inline constexpr const char* kFinish = "Finish";
inline constexpr const char* kEngine = "Engine";
}  // namespace group

}  // namespace smashpost
