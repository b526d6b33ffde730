#pragma once

#include <exception>

#include "platform/process.h"

namespace smashpost {

/// Thrown when a signal has asked the program to stop, so that unfinished files are removed on the way out.
class Interrupted : public std::exception {
 public:
  /// `outcome` tells the user what has become of the output. It must be a literal.
  explicit Interrupted(const char* outcome = "interrupted; the unfinished output is removed") : outcome_(outcome) {}
  [[nodiscard]] const char* what() const noexcept override { return outcome_; }

 private:
  const char* outcome_;
};

using platform::caught_signal;

}  // namespace smashpost
