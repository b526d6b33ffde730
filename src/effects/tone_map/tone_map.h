#pragma once

#include "effects/effect.h"
#include "effects/tone_mappers/mappers.h"

namespace smashpost::effects::tone_map {

/// A tone mapper in place of the game's final pass.
struct ToneMap {
  static constexpr Traits kTraits{.part = Part::kTone, .reach = Reach::kColour, .takes = Space::kLight};

  ToneMapper mapper = ToneMapper::kGame;

  bool operator==(const ToneMap&) const = default;
  static void declare(OptionTable& /*table*/, Settings& /*settings*/) {}
  static void plan(Request& request);

  Rgb operator()(Rgb light) const { return tone_mapped(mapper, light); }
  void fold(cpu::Program& program) const;
  void draw(vulkan::Chain& chain) const;

  [[nodiscard]] bool is_agx() const { return mapper == ToneMapper::kAgx || mapper == ToneMapper::kAgxPunchy; }
};

}  // namespace smashpost::effects::tone_map
