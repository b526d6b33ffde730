#include "effects/convert/convert.h"

#include "color/final_pass.h"
#include "color/transfer.h"
#include "cpu/program.h"
#include "vulkan/chain.h"

namespace smashpost::effects::convert {
namespace {

/// A Space's way to light and back, in C++ and by the GLSL function's name.
struct Coding {
  Rgb (*decode)(Rgb);
  Rgb (*encode)(Rgb);
  const char* decoder;
  const char* encoder;
};

const Coding& coding_of(Space space) {
  constexpr auto kSame = [](Rgb light) { return light; };
  static constexpr std::array<Coding, 4> kCodings{{
      {srgb_decode, srgb_encode, "srgb_decode", "srgb_encode"},
      {kSame, kSame, "vec3", "vec3"},
      {from_lut_input, to_lut_input, "convert:from_lut_input", "convert:to_lut_input"},
      {brighten, unbrighten, "convert:brighten", "convert:unbrighten"},
  }};
  return kCodings.at(static_cast<size_t>(space));
}

}  // namespace

Rgb Convert::operator()(Rgb colour) const {
  const Rgb result = coding_of(to).encode(coding_of(from).decode(colour));
  return clips ? saturate(result) : result;
}

void Convert::fold(cpu::Program& program) const {
  program.curve(Convert{from, to});
  if (clips) program.clip(1);
}

void Convert::draw(vulkan::Chain& chain) const {
  vulkan::Pass& pass = chain.pass();
  if (from == Space::kDisplay && to == Space::kGraded) {
    pass.apply("convert:display_to_graded");
  } else if (from == Space::kGraded && to == Space::kDisplay) {
    pass.apply("convert:graded_to_display");
  } else {
    pass.apply(coding_of(from).decoder);
    pass.apply(coding_of(to).encoder);
  }
  if (clips) pass.apply("saturate");
}

}  // namespace smashpost::effects::convert
