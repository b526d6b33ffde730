#include "step/plan.h"

namespace smashpost {

const Step* Plan::first_that(bool Traits::*trait) const {
  const auto found = std::find_if(steps.begin(), steps.end(), [&](const Step& step) { return step.traits.*trait; });
  return found == steps.end() ? nullptr : &*found;
}

int Plan::lookahead() const {
  int most = 0;
  for (const Step& step : steps) most = std::max(most, step.lookahead);
  return most;
}

}  // namespace smashpost
