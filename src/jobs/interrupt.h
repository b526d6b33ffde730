#pragma once

#include <exception>
#include <stop_token>

namespace smashpost {

/// Thrown when a job's stop token has been set, so that unfinished files are removed on the way out.
class Interrupted : public std::exception {
 public:
  /// `outcome` tells the user what has become of the output. It must be a literal.
  explicit Interrupted(const char* outcome = "interrupted; the unfinished output is removed") : outcome_(outcome) {}
  [[nodiscard]] const char* what() const noexcept override { return outcome_; }

 private:
  const char* outcome_;
};

inline void throw_if_stopped(const std::stop_token& stop) {
  if (stop.stop_requested()) throw Interrupted();
}

}  // namespace smashpost
