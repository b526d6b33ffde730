#pragma once

#include <cstdlib>
#include <optional>
#include <random>
#include <string>

#include "base/file.h"
#include "base/limits.h"
#include "catch.h"
#include "lut/lut.h"

namespace smashpost::test {

inline float distance(Rgb a, Rgb b) {
  return max_channel(each(a - b, [](float v) { return std::abs(v); }));
}

inline float distance(const Lut3d& a, const Lut3d& b) {
  REQUIRE(a.size == b.size);
  float most = 0;
  for (size_t i = 0; i < a.nodes.size(); ++i) most = std::max(most, distance(a.nodes[i], b.nodes[i]));
  return most;
}

inline Rgb random_colour(std::mt19937& random) {
  std::uniform_real_distribution<float> unit;
  return {unit(random), unit(random), unit(random)};
}

inline Lut3d random_cube(int size, std::mt19937& random) {
  return Lut3d::sampled(size, [&](Rgb) { return random_colour(random); });
}

/// The folder of reference data, or empty when it is absent.
inline std::string data_folder() {
  const char* folder = std::getenv("SMASHPOST_DATA");
  return folder != nullptr && file_exists(folder) ? folder : "";
}

/// For tests tagged [data], which main() skips when there is no such folder.
inline std::string reference_file(const std::string& name) {
  return read_file(data_folder() + "/" + name, kMaxDataFileBytes);
}

}  // namespace smashpost::test
