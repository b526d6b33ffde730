#pragma once

#include <xxhash.h>

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <span>
#include <string>
#include <string_view>

#include "platform/files.h"

// Records of plain structs, for the files that only this kind of machine reads.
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

inline void append_checksum(std::string& record) { record += bytes_of(XXH3_64bits(record.data(), record.size())); }

/// Says whether a record is as append_checksum() left it. It must be long enough to have a checksum.
inline bool has_right_checksum(std::string_view record) {
  const size_t size = record.size() - sizeof(uint64_t);
  return record.substr(size) == bytes_of(XXH3_64bits(record.data(), size));
}

/// Adds the file's next `count` bytes to `bytes`, and returns how many of them there were.
inline size_t read_onto(std::string& bytes, const platform::File& file, size_t count) {
  bytes.resize(bytes.size() + count);
  std::span rest = std::span(bytes).last(count);
  for (int64_t got = 0; !rest.empty() && (got = file.read(rest)) > 0;) rest = rest.subspan(got);
  bytes.resize(bytes.size() - rest.size());
  return count - rest.size();
}

}  // namespace smashpost::media
