#pragma once

#include <span>

#include "step/plan.h"

namespace smashpost {

/// smashpost_table in smashpost.h says what each holds.
enum class Table { kWhole, kScene, kBright, kGlow, kFinish };

/// Fills `rgb` with the nodes of a cube. A plan that the table cannot hold is a UsageError.
void bake(const Plan& plan, Table table, int size, std::span<float> rgb);

}  // namespace smashpost
