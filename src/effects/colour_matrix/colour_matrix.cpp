#include "effects/colour_matrix/colour_matrix.h"

#include "cpu/program.h"
#include "vulkan/chain.h"

namespace smashpost::effects::colour_matrix {
namespace {

struct Adjustment {
  static constexpr std::array<float, 16> kIdentity{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
  float brightness = 0;
  float contrast = 1;
  float saturation = 1;
  std::array<float, 16> m = kIdentity;

  /// Saturation about Rec. 709 luma, then contrast about 0.5, then brightness as an offset, and then the matrix.
  [[nodiscard]] Affine matrix() const {
    const Affine given{{{{m[0], m[1], m[2]}, {m[4], m[5], m[6]}, {m[8], m[9], m[10]}}}, {m[3], m[7], m[11]}};
    Affine saturating;
    for (Rgb& row : saturating.rows) row = row * saturation + kLumaWeights * (1 - saturation);
    return saturating.then(Affine::scaling(grey(contrast), grey((1 - contrast) / 2 + brightness))).then(given);
  }
};

}  // namespace

bool has_matrix_and_sliders(const Settings& settings) {
  const auto& own = settings.of<Adjustment>();
  return own.m != Adjustment::kIdentity && (own.brightness != 0 || own.contrast != 1 || own.saturation != 1);
}

void ColourMatrix::declare(OptionTable& table, Settings& settings) {
  auto& own = settings.of<Adjustment>();
  table.add(
      group::kFinish,
      {number_option("brightness", own.brightness, -1, 1,
                     "Add this amount to every channel of the finished picture, in which black is 0 and white is 1."),
       number_option("contrast", own.contrast, 0, 10,
                     "Multiply each value's distance from middle grey by this factor."),
       number_option("saturation", own.saturation, 0, 10,
                     "Multiply the saturation by this factor. 0 gives a grey picture."),
       numbers_option("colour-matrix", own.m, -100, 100, "X,...",
                      "Apply a 4x4 colour matrix, given as 16 numbers row by row. It comes after a display LUT, "
                      "-saturation, -contrast and -brightness.")});
}

void ColourMatrix::plan(Request& request) {
  const Affine matrix = request.settings.of<Adjustment>().matrix();
  if (matrix == Affine{}) return;
  request.add(ColourMatrix{matrix, request.plan.keeps_highlights() ? srgb_encode(kMaxLight) : 1}, "colour matrix");
}

void ColourMatrix::fold(cpu::Program& program) const {
  program.affine(matrix);
  program.clip(peak);
}

void ColourMatrix::draw(vulkan::Chain& chain) const {
  chain.pass().apply("affine", matrix);
  chain.pass().apply("clip", peak);
}

}  // namespace smashpost::effects::colour_matrix
