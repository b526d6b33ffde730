#pragma once

#include <algorithm>
#include <cstring>
#include <string_view>

// Plain structs as bytes, for the files that only this kind of machine reads.
namespace smashpost::media {

template <typename T>
std::string_view bytes_of(const T& value) {
  return {reinterpret_cast<const char*>(&value), sizeof(T)};
}

template <typename T>
T taken_from(std::string_view& bytes) {
  T value{};
  std::memcpy(&value, bytes.data(), std::min(sizeof(T), bytes.size()));
  bytes.remove_prefix(std::min(sizeof(T), bytes.size()));
  return value;
}

}  // namespace smashpost::media
