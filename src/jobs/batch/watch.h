#pragma once

#include "jobs/batch/batch.h"

namespace smashpost::batch {

/// Runs the batch on each recording that `search` finds, once no program here has it open for writing and it has been
/// unchanged for `settle` seconds. It returns once the recipe's stop token is set.
void watch(Batch batch, const Search& search, double settle, const Log& log);

}  // namespace smashpost::batch
