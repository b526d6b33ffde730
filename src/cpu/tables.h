#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <vector>

#include "lut/lut.h"

// Colour tables in the forms the kernels read.

namespace smashpost::cpu {

/// How exact a curve's table is.
enum class Precision {
  kQuick,  ///< To an eighth of an 8-bit code, from the nearest entry.
  kUsual,  ///< For 10 bits, between two entries.
  kFine,   ///< For 16 bits and floats.
};

/// Any per-channel function from 0 to kMaxLight. Entries are evenly spaced in the bits of `x + origin`, so every
/// octave gets the same number of them and the steep foot of a gamma curve is as exact as its top.
struct CurveTable {
  CurveTable(const std::function<Rgb(Rgb)>& function, Precision precision);

  /// Where all three channels have one curve, they share its entries and so the cache.
  [[nodiscard]] const float* entries(int channel) const {
    return channels[channels[channel].empty() ? 0 : channel].data();
  }

  bool interpolates;
  float origin;
  int fraction_bits;  ///< The mantissa bits that lie between two entries.
  std::array<std::vector<float>, 3> channels;
};

/// A Lut1d with its channels apart.
struct ShaperTable {
  explicit ShaperTable(const Lut1d& curve);

  Affine to_entries;
  int size;
  std::array<std::vector<float>, 3> channels;
};

/// A Lut3d whose nodes are each one 16-byte load.
struct CubeTable {
  using Node = float __attribute__((vector_size(16)));

  explicit CubeTable(const Lut3d& cube);

  Affine to_nodes;
  int size;
  std::vector<Node> nodes;
};

}  // namespace smashpost::cpu
