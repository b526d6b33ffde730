#pragma once

#include <any>
#include <functional>
#include <list>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "platform/files.h"

namespace smashpost {

/// Keeps what was made from files, such as a LUT and its inverse, so that a file is read once, and again only when it
/// has changed. Any thread may use it.
class FileCache {
 public:
  /// What `make()` gives, or gave when the files were last as they are now. The same files give the same pointer.
  /// `variant` tells apart the ways to read one file into one type. Nothing is kept when `make` throws.
  template <typename T, typename Make>
  std::shared_ptr<const T> get(const std::vector<std::string>& paths, const std::string& variant, Make make) {
    using Shared = std::shared_ptr<const T>;
    const auto made = [&]() -> std::any { return Shared(std::make_shared<T>(make())); };
    return std::any_cast<Shared>(find_or_make(typeid(Shared), paths, variant, made));
  }

 private:
  struct Entry {
    std::vector<std::string> paths;
    std::string variant;
    std::vector<std::optional<platform::FileInfo>> stamps;
    std::any value;
  };

  std::any find_or_make(const std::type_info& type, const std::vector<std::string>& paths, const std::string& variant,
                        const std::function<std::any()>& make);

  std::recursive_mutex mutex_;
  std::list<Entry> entries_;  ///< The most recently used comes first.
};

}  // namespace smashpost
