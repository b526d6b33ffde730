#include "backend/plan.h"

#include "base/text.h"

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

std::string Plan::describe() const {
  std::vector<std::string> labels;
  for (const Step& step : steps) {
    if (!step.label.empty()) labels.push_back(step.label);
  }
  if (hud && !labels.empty()) labels.emplace_back("restore HUD");
  return join(labels, " > ");
}

}  // namespace smashpost
