#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <utility>

namespace smashpost {

/// A failure told to the user in one line: the file, the cause and what to do. Exit code 1.
class Error : public std::runtime_error {
 public:
  template <typename... Args>
  explicit Error(fmt::format_string<Args...> text, Args&&... args)
      : std::runtime_error(fmt::format(text, std::forward<Args>(args)...)) {}
};

/// Options that make no sense, whatever the files hold. Exit code 2.
class UsageError : public Error {
 public:
  using Error::Error;
};

}  // namespace smashpost
