#pragma once

#include <exception>

#include "platform/process.h"

namespace smashpost {

/// Thrown when a signal has asked the program to stop, so that unfinished files are removed on the way out.
class Interrupted : public std::exception {
 public:
  [[nodiscard]] const char* what() const noexcept override { return "interrupted"; }
};

using platform::caught_signal;

}  // namespace smashpost
