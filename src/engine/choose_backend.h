#pragma once

#include "plan/plan.h"

namespace smashpost {

/// The back end for `plan`; never kAuto. `-backend cpu` with a stage it lacks is a UsageError that names the stage.
BackendChoice choose_backend(const Settings& settings, const Plan& plan);

}  // namespace smashpost
