#pragma once

#include <memory>
#include <string>

#include "backend/backend.h"
#include "base/log.h"

namespace smashpost::vulkan {

/// `device` is a device's number or part of its name; empty takes the best there is.
std::unique_ptr<Backend> make_backend(const std::string& device, const Log& log);

}  // namespace smashpost::vulkan
