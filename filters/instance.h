#pragma once

#include <smashpost.h>

#include <algorithm>
#include <memory>
#include <new>
#include <stdexcept>
#include <string>

// The C API as the plugins hold it.

namespace smashpost::filters {

class Instance {
 public:
  Instance() : context_(smashpost_create(), smashpost_destroy) {
    if (!context_) throw std::bad_alloc();
  }

  [[nodiscard]] smashpost_context* get() const { return context_.get(); }
  /// Returns `status`, or throws its message if it is a failure.
  int check(int status) const {
    if (status < 0) throw std::runtime_error(smashpost_last_error(get()));
    return status;
  }
  /// An empty value is the default.
  void set(const std::string& name, const std::string& value) const {
    check(smashpost_set_option(get(), name.c_str(), value.empty() ? nullptr : value.c_str()));
  }

 private:
  std::unique_ptr<smashpost_context, void (*)(smashpost_context*)> context_;
};

/// `_` may stand for `-`. Null when there is none.
inline const smashpost_option_info* find_option(std::string name) {
  std::replace(name.begin(), name.end(), '_', '-');
  for (int i = 0; smashpost_option(i) != nullptr; ++i) {
    if (name == smashpost_option(i)->name) return smashpost_option(i);
  }
  return nullptr;
}

}  // namespace smashpost::filters
