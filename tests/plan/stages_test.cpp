#include "plan/stages.h"

#include "support.h"

namespace smashpost {

using test::distance;

TEST_CASE("the final pass gives the check values") {
  const stage::FinalPass pass{LutMix{{{std::make_shared<Lut>(default_stage_lut())}}}.at_strength(kLutWeight)};
  CHECK(distance(pass(grey(0.01F)), grey(0.01519F)) < 1e-5);
  CHECK(distance(pass(grey(0.18F)), grey(0.37116F)) < 1e-5);
  CHECK(distance(pass({0.4F, 0.2F, 0.05F}), {0.86286F, 0.41763F, 0.08653F}) < 1e-5);
  CHECK(distance(pass({4, 0.5F, 0.1F}), {2.00134F, 1.07220F, 0.18807F}) < 1e-5);
}

TEST_CASE("the undo gives the check values") {
  const auto undone = [](Rgb codes) { return stage::Undo{}(srgb_decode(codes / 255)); };
  CHECK(distance(undone(grey(128)), grey(0.11280F)) < 1e-5);
  CHECK(distance(undone({200, 100, 50}), {0.27041F, 0.07065F, 0.02035F}) < 1e-5);
  CHECK(distance(undone(grey(255)), grey(0.46527F)) < 1e-5);
  CHECK(to_lut_input(undone(grey(255))).r == Approx(0.70625).margin(1e-5));
}

}  // namespace smashpost
