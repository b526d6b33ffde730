#include "plan/plan.h"

#include "base/text.h"

namespace smashpost {

std::string Plan::describe() const {
  std::vector<std::string> labels;
  for (const Step& step : steps) {
    if (!step.label.empty()) labels.push_back(step.label);
  }
  if (hud && !labels.empty()) labels.emplace_back("restore HUD");
  return join(labels, " > ");
}

Rgb apply_pointwise(const Stage& stage, Rgb colour) {
  return std::visit(
      [&](const auto& one) {
        if constexpr (std::is_invocable_v<decltype(one), Rgb>) colour = one(colour);
        return colour;
      },
      stage);
}

}  // namespace smashpost
