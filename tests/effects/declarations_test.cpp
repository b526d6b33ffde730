#include "effects/effect.h"

// These are checked when the tests are compiled.

namespace smashpost::test::declarations {

struct Tint {
  static constexpr Traits kTraits{.reach = Reach::kColour};
  bool operator==(const Tint&) const = default;
  Rgb operator()(Rgb colour) const;
  void draw(vulkan::Chain& chain) const;
};
struct Folded : Tint {
  void fold(cpu::Program& program) const;
};
struct MisspeltFold : Tint {
  void folds(cpu::Program& program) const;
};
struct Measured : Folded {
  static constexpr Traits kTraits{.reach = Reach::kColour, .measures = true};
  void measure(const Plan& plan, Frame& frame, ByType& history) const;
};
struct MisspeltMeasure : Folded {
  static constexpr Traits kTraits = Measured::kTraits;
  void mesure(const Plan& plan, Frame& frame, ByType& history) const;
};
struct UndeclaredMeasure : Measured {
  static constexpr Traits kTraits = Tint::kTraits;
};

static_assert(Runs<Folded> && Runs<Measured>);
static_assert(!Runs<MisspeltFold> && !Runs<MisspeltMeasure> && !Runs<UndeclaredMeasure>);

}  // namespace smashpost::test::declarations
