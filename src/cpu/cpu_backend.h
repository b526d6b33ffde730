#pragma once

#include <memory>
#include <string>

#include "step/backend.h"

namespace smashpost::cpu {

/// 0 threads means one a core.
std::unique_ptr<Backend> make_backend(int threads);

}  // namespace smashpost::cpu
