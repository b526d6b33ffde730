#pragma once

#include "effects/effect.h"

namespace smashpost::effects::hdr_input {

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
