#pragma once

// windows.h defines `near`, `far` and many other plain words, so no file outside this folder includes it.
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#include <string>
#include <string_view>

namespace smashpost::platform {

inline std::wstring widen(std::string_view text) {
  std::wstring wide(text.size(), L'\0');
  const auto size = static_cast<int>(text.size());
  wide.resize(MultiByteToWideChar(CP_UTF8, 0, text.data(), size, wide.data(), size));
  return wide;
}

inline std::string narrow(std::wstring_view wide) {
  std::string text(wide.size() * 3, '\0');
  text.resize(WideCharToMultiByte(CP_UTF8, 0, wide.data(), static_cast<int>(wide.size()), text.data(),
                                  static_cast<int>(text.size()), nullptr, nullptr));
  return text;
}

/// The text from a call that takes a buffer and its length, and returns the length used. Empty on failure.
template <typename Call>
std::wstring text_from(Call call) {
  constexpr DWORD kLongestPath = 32768;
  std::wstring text(kLongestPath, L'\0');
  const DWORD length = call(text.data(), kLongestPath);
  return text.substr(0, length < kLongestPath ? length : 0);
}

/// The full path in the form that has no limit of 260 characters.
std::wstring system_path(const std::string& path);

}  // namespace smashpost::platform
