#include "plan/planner.h"

#include "color/final_pass.h"
#include "color/transfer.h"
#include "effects/scene.h"

namespace smashpost::test {
namespace {

Plan plan_of(const Settings& settings, const char* from = "yuv420p", const char* to = "yuv420p", double time = 0) {
  Planner planner(settings, Log());
  Format output{find_layout(to), planner.output_size({64, 36})};
  output.linear = output.layout->depth == 32;
  return planner.plan({find_layout(from), {64, 36}}, output, OutputTime(duration_of(time)));
}

Rgb through(const Plan& plan, Rgb colour) {
  for (const Step& step : plan.steps) colour = step.effect->colour(colour);
  return colour;
}

}  // namespace

TEST_CASE("the planner puts in what the options ask for, in chain order") {
  const auto steps = [](const char* options) { return plan_of(settings_of(options)).description; };
  CHECK(plan_of(settings_of("exposure=1:vignette=0:pixelise=1")).steps.empty());
  CHECK(steps("lut=$/luts/sunset.nutexb") == "undo default LUT > sunset.nutexb > brighten");
  CHECK(steps("source=render") == "bloom > default LUT > brighten");
  CHECK(steps("grain=1:aa=fxaa:hud=0,0,4,4") == "FXAA > grain > restore HUD");
  CHECK(steps("sharpen=1:tonemap=aces:size=32x18:exposure=2") ==
        "undo default LUT > supersample resolve to 32x18 > exposure 2 > tonemap aces > sharpen");
  CHECK(plan_of(settings_of(""), "gbrpf32le").description == "bloom > default LUT > brighten");
  CHECK_THROWS_AS(plan_of(settings_of("lut=$/luts/sunset.nutexb:tonemap=aces")), UsageError);
}

TEST_CASE("each step takes the space and the size that the one before gives") {
  const char* to = GENERATE("yuv420p", "gbrpf32le");
  const Plan plan =
      plan_of(settings_of("size=100x50:bloom=glow:lut=$/luts/sunset.nutexb:aa=smaa:contrast=2"), "yuv420p", to);
  Space space = Space::kDisplay;
  Size size{64, 36};
  for (const Step& step : plan.steps) {
    CHECK(std::exchange(space, step.traits.gives) == step.traits.takes);
    CHECK(std::exchange(size, step.output) == step.input);
  }
  CHECK(space == (plan.output.linear ? Space::kLight : Space::kDisplay));
  CHECK(size == Size{100, 50});
}

TEST_CASE("a plan lasts until the next LUT, and for an instant in a fade") {
  const Settings settings = settings_of("lut-at=2=$/luts/sunset.nutexb:lut-fade=1");
  const auto period = [&](double time) { return plan_of(settings, "yuv420p", "yuv420p", time).period; };
  CHECK((period(0).holds(OutputTime(duration_of(1.9))) && !period(0).holds(OutputTime(duration_of(2.1)))));
  CHECK(period(2.5).is_instant());
  CHECK((period(4).holds(OutputTime(duration_of(3.1))) && !period(4).holds(OutputTime(duration_of(2.9)))));
}

TEST_CASE("the final pass gives the check values") {
  const Plan plan = plan_of(settings_of("bloom=off"), "gbrpf32le", "gbrpf32le");
  CHECK(distance(through(plan, grey(0.01F)), grey(0.01519F)) < 1e-5);
  CHECK(distance(through(plan, grey(0.18F)), grey(0.37116F)) < 1e-5);
  CHECK(distance(through(plan, {0.4F, 0.2F, 0.05F}), {0.86286F, 0.41763F, 0.08653F}) < 1e-5);
  CHECK(distance(through(plan, {4, 0.5F, 0.1F}), {2.00134F, 1.07220F, 0.18807F}) < 1e-5);
}

TEST_CASE("the undo gives the check values") {
  Settings settings;
  settings.last_part = Part::kScene;
  const auto undone = [plan = plan_of(settings, "rgb24", "gbrpf32le")](Rgb codes) {
    return through(plan, codes / 255);
  };
  CHECK(distance(undone(grey(128)), grey(0.11280F)) < 1e-5);
  CHECK(distance(undone({200, 100, 50}), {0.27041F, 0.07065F, 0.02035F}) < 1e-5);
  CHECK(distance(undone(grey(255)), grey(0.46527F)) < 1e-5);
  CHECK(to_lut_input(undone(grey(255))).r == Approx(0.70625).margin(1e-5));
}

}  // namespace smashpost::test
