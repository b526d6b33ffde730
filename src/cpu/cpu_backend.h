#pragma once

#include <memory>
#include <string>

#include "backend/backend.h"

namespace smashpost::cpu {

/// The label of the first step that the CPU path lacks, or empty when it covers the plan.
std::string missing_stage(const Plan& plan);

/// 0 threads means one a core.
std::unique_ptr<Backend> make_backend(int threads);

}  // namespace smashpost::cpu
