#pragma once

#include <exception>

namespace smashpost {

/// Thrown when a signal has asked the program to stop, so that unfinished files are removed on the way out.
class Interrupted : public std::exception {
 public:
  [[nodiscard]] const char* what() const noexcept override { return "interrupted"; }
};

/// From now on SIGINT, SIGTERM and SIGHUP only set a flag. A second one ends the program at once.
void catch_signals();
/// The signal that came, or 0.
int caught_signal();

}  // namespace smashpost
