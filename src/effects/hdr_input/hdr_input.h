#pragma once

#include <optional>
#include "effects/effect.h"

namespace smashpost::effects::hdr_input {

struct HdrSettings {
  std::optional<float> peak;  ///< This and the others are in nits.
  std::optional<float> white;
  std::optional<float>
      sdr_white;  ///< No option sets this. It is where the input has been found to hold an SDR picture.

  [[nodiscard]] bool is_automatic() const { return !peak && !white; }
};

/// Returns a pixel's light in nits, with BT.709's primaries.
Rgb nits_of(Rgb signal, const Format& format);

/// Tone-maps a PQ or HLG recording to sRGB, a channel at a time, with the EETF of ITU-R BT.2390. White is 203 nits, as
/// in ITU-R BT.2408.
struct HdrInput {
  static constexpr Traits kTraits{.part = Part::kScene, .reach = Reach::kColour, .decodes = true};

  float peak = 1000;  ///< Nits.
  float white = 203;  ///< Nits. This is the reference white of ITU-R BT.2408.
  Hdr coding = Hdr::kPq;
  bool wide = true;  ///< BT.2020's primaries, not BT.709's.

  bool operator==(const HdrInput&) const = default;
  static void declare(OptionTable& table, Settings& settings);
  static void plan(Request& request);

  Rgb operator()(Rgb signal) const;
  void fold(cpu::Program& program) const;
  void draw(vulkan::Chain& chain) const;
};

}  // namespace smashpost::effects::hdr_input
