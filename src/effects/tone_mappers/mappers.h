#pragma once

#include <array>

#include "color/rgb.h"
#include "options/option.h"

// The tone mappers. Each takes scene light to display light; docs/effects.md gives the sources.

namespace smashpost {

enum class ToneMapper {
  kGame,
  kNone,
  kUnreal,
  kReinhard,
  kReinhard2,
  kHable,
  kFilmic,
  kAces,
  kUchimura,
  kLottes,
  kAgx,
  kAgxPunchy,
  kPbrNeutral
};
inline constexpr auto kToneMapperNames =
    std::to_array({"game", "none", "unreal", "reinhard", "reinhard2", "hable", "filmic", "aces", "uchimura", "lottes",
                   "agx", "agx-punchy", "pbr-neutral"});
inline const char* name_of(ToneMapper mapper) { return kToneMapperNames.at(static_cast<size_t>(mapper)); }

/// `-tonemap`, which picks between the game's final pass and the tone mappers.
inline Option tonemap_option(ToneMapper& mapper) {
  return choice_option("tonemap", mapper, kToneMapperNames,
                       "Choose the tone mapping, which turns linear light into a picture for the screen. game is "
                       "Smash's final pass with its stage LUT, and any other choice replaces that pass.");
}

/// For any mapper but kGame. The result is linear: a formula that includes display gamma has it taken off again.
Rgb tone_mapped(ToneMapper mapper, Rgb light);

/// AgX in the pieces that the back ends put together: inset, curve, look, outset, gamma, and back to Rec. 709.
namespace agx {

inline constexpr Affine kToRec2020{
    {{{0.6274F, 0.3293F, 0.0433F}, {0.0691F, 0.9195F, 0.0113F}, {0.0164F, 0.0880F, 0.8956F}}}};
inline constexpr Affine kInset = kToRec2020.then({{{{0.85662715F, 0.09512124F, 0.04825161F},
                                                    {0.13731897F, 0.76124199F, 0.10143904F},
                                                    {0.11189821F, 0.07679942F, 0.81130237F}}}});
inline constexpr Affine kOutset{{{{1.12710058F, -0.11060664F, -0.01649394F},
                                  {-0.14132976F, 1.15782370F, -0.01649394F},
                                  {-0.14132976F, -0.11060664F, 1.25193641F}}}};
inline constexpr Affine kToRec709 = kToRec2020.inverse();
inline constexpr float kGamma = 2.2F;
/// The punchy look is `pow(c, kPunchPower) * kPunchSaturation + kPunchGrey(c)`.
inline constexpr float kPunchPower = 1.35F;
inline constexpr float kPunchSaturation = 1.4F;
inline constexpr Rgb kPunchLuma = Rgb{0.2627F, 0.6780F, 0.0593F} * (1 - kPunchSaturation);
inline constexpr Affine kPunchGrey{{{kPunchLuma, kPunchLuma, kPunchLuma}}};

/// 16.5 stops around middle grey, through the sigmoid.
Rgb curve(Rgb inset);

}  // namespace agx

/// Khronos PBR Neutral's constants.
namespace neutral {
inline constexpr float kFresnel = 0.04F;
inline constexpr float kKnee = 0.8F - kFresnel;
inline constexpr float kDesaturation = 0.15F;
}  // namespace neutral

}  // namespace smashpost
