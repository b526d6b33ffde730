#include "plan/rewrites.h"

#include "effects/convert/convert.h"
#include "effects/display_lut/display_lut.h"
#include "effects/exposure/exposure.h"
#include "effects/final_pass/final_pass.h"
#include "effects/scene.h"
#include "effects/undo/undo.h"
#include "plan/planner.h"

namespace smashpost::test {
namespace {

using effects::convert::Convert;
using effects::display_lut::DisplayLut;
using effects::exposure::Exposure;
using effects::final_pass::FinalPass;
using effects::undo::Undo;

template <typename... Effects>
Plan plan_with(Effects... effects) {
  const Format format{find_layout("rgb24"), {8, 8}};
  return {Source::kGameplay, format, format, {step_of(effects, format.size, "")...}};
}

}  // namespace

TEST_CASE("an undo cancels against a final pass only if that has the same LUT, and follows at once") {
  const auto steps_left = [](Plan plan) {
    cancel_undo_and_final_pass(plan);
    return plan.steps.size();
  };
  const BakedLut baked;
  const SharedLut other = std::make_shared<Lut>(*baked.lut);
  CHECK(steps_left(plan_with(Undo{baked}, FinalPass{{{{baked.lut}}}}, Exposure{2})) == 1);
  CHECK(steps_left(plan_with(Undo{baked}, FinalPass{{{{other}}}})) == 2);
  CHECK(steps_left(plan_with(Undo{baked}, FinalPass{{{{baked.lut, 0.5F}, {other, 0.5F}}}})) == 2);
  CHECK(steps_left(plan_with(Undo{baked}, Exposure{2}, FinalPass{{{{baked.lut}}}})) == 3);
}

TEST_CASE("a display LUT is dropped only while it has no table") {
  Plan plan = plan_with(DisplayLut{{{}, 1}}, DisplayLut{{{{BakedLut().lut}}}});
  drop_empty_display_lut(plan);
  REQUIRE(plan.steps.size() == 1);
  CHECK(effect_in<DisplayLut>(plan.steps[0])->grade.terms.size() == 1);
}

TEST_CASE("conversions go between steps whose spaces differ, and nowhere else") {
  Plan plan = plan_with(Exposure{2}, Exposure{3}, DisplayLut{});
  insert_conversions(plan);
  REQUIRE(plan.steps.size() == 5);
  CHECK(plan.steps[0].equals(step_of(Convert{Space::kDisplay, Space::kLight}, {8, 8}, "")));
  CHECK(plan.steps[3].equals(step_of(Convert{Space::kLight, Space::kDisplay, true}, {8, 8}, "")));
}

TEST_CASE("a plan's window is the least that serves all of its steps") {
  const auto window = [](const char* options) { return Planner(settings_of(options), Log()).sketch().window(); };
  CHECK_FALSE(window("lut=$/luts/sunset.nutexb:aa=smaa:grain=1").is_temporal());
  CHECK(window("motion-blur=1").motion);
  CHECK(window("exposure=auto").is_temporal());
  CHECK_FALSE(window("exposure=auto").motion);
  CHECK(window("aa=taa:taa-lookahead=3:exposure=auto").lookahead == 3);
}

}  // namespace smashpost::test
