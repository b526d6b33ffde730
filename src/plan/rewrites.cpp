#include "plan/rewrites.h"

#include "effects/convert/convert.h"
#include "effects/display_lut/display_lut.h"
#include "effects/final_pass/final_pass.h"
#include "effects/undo/undo.h"

namespace smashpost {

using effects::convert::Convert;
using effects::display_lut::DisplayLut;
using effects::final_pass::FinalPass;
using effects::undo::Undo;

void cancel_undo_and_final_pass(Plan& plan) {
  const auto cancel = [](const Step& first, const Step& second) {
    const Undo* undo = effect_in<Undo>(first);
    const FinalPass* pass = effect_in<FinalPass>(second);
    const auto is_baked = [&](const LutMix::Term& term) { return term.lut == undo->baked.lut; };
    return undo != nullptr && pass != nullptr &&
           std::all_of(pass->grade.terms.begin(), pass->grade.terms.end(), is_baked);
  };
  const auto first = std::adjacent_find(plan.steps.begin(), plan.steps.end(), cancel);
  if (first != plan.steps.end()) plan.steps.erase(first, first + 2);
}

void drop_empty_display_lut(Plan& plan) {
  std::erase_if(plan.steps, [](const Step& step) {
    const DisplayLut* lut = effect_in<DisplayLut>(step);
    return lut != nullptr && lut->grade.terms.empty();
  });
}

void insert_conversions(Plan& plan) {
  std::vector<Step> steps;
  Space space = plan.input.linear ? Space::kLight : Space::kDisplay;
  const auto convert = [&](Space to, Size size, Part part) {
    if (to == space) return;
    const bool clips = to == Space::kDisplay && part == Part::kDisplay && !plan.keeps_highlights();
    Step& step = steps.emplace_back(step_of(Convert{space, to, clips}, size, ""));
    step.traits.takes = space;
    step.traits.gives = to;
  };
  for (const Step& step : plan.steps) {
    convert(step.traits.takes, step.input, step.traits.part);
    space = steps.emplace_back(step).traits.gives;
  }
  convert(plan.output.linear ? Space::kLight : Space::kDisplay, plan.output.size, Part::kDisplay);
  plan.steps = std::move(steps);
}

}  // namespace smashpost
