#include "step/plan.h"

namespace smashpost {

const Step* Plan::first_that(bool Traits::*trait) const {
  const auto found = std::find_if(steps.begin(), steps.end(), [&](const Step& step) { return step.traits.*trait; });
  return found == steps.end() ? nullptr : &*found;
}

Window Plan::window() const {
  Window all;
  for (const Step& step : steps) all = all.with(step.needs.window);
  return all;
}

}  // namespace smashpost
