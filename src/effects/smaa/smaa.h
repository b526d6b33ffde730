#pragma once

#include "effects/antialiasing/mode.h"
#include "effects/antialiasing/smaa_method.h"

namespace smashpost::effects::smaa {

/// Anti-aliasing from the shapes of the edges in one frame. antialiasing/smaa_method.h has the method.
struct Smaa {
  static constexpr Traits kTraits{.reach = Reach::kFrame, .has_code_kernel = true};

  bool operator==(const Smaa&) const = default;
  static void declare(OptionTable& /*table*/, Settings& /*settings*/) {}
  static void plan(Request& request) {
    if (request.settings.of<AaMode>() == AaMode::kSmaa) request.add(Smaa{}, "SMAA");
  }

  Picture operator()(const Picture& display, const Scene& /*scene*/) const { return smaa_method::reference(display); }
  [[nodiscard]] static cpu::KernelPtr kernel(const cpu::Setup& setup) { return smaa_method::kernel(setup); }
  [[nodiscard]] static cpu::CodeKernelPtr code_kernel(const cpu::Setup& setup) {
    return smaa_method::code_kernel(setup);
  }
  static void draw(vulkan::Chain& chain) { smaa_method::draw(chain); }
};

}  // namespace smashpost::effects::smaa
