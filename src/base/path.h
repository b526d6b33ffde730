#pragma once

#include <filesystem>
#include <string>

// Names are UTF-8 throughout. On Windows, std::filesystem would take a std::string for text in another encoding.

namespace smashpost {

inline std::filesystem::path as_path(const std::string& name) { return std::u8string(name.begin(), name.end()); }

/// Returns the path with its separators as they are.
inline std::string as_native_text(const std::filesystem::path& path) {
  const std::u8string text = path.u8string();
  return {text.begin(), text.end()};
}

/// Returns the path with `/` between its parts.
inline std::string as_text(const std::filesystem::path& path) {
  const std::u8string text = path.generic_u8string();
  return {text.begin(), text.end()};
}

}  // namespace smashpost
