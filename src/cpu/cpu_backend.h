#pragma once

#include <memory>
#include <string>

#include "base/executor.h"
#include "step/backend.h"

namespace smashpost::cpu {

std::unique_ptr<Backend> make_backend(const Executor& executor);

}  // namespace smashpost::cpu
