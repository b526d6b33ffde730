#include "cpu/tables.h"

#include <bit>

#include "color/transfer.h"

namespace smashpost::cpu {

CurveTable::CurveTable(const std::function<Rgb(Rgb)>& function, Precision precision)
    : interpolates(precision != Precision::kQuick),
      origin(interpolates ? 0x1p-24F : 0x1p-13F),
      fraction_bits(23 - std::array{10, 8, 12}[static_cast<int>(precision)]) {
  // The quick table has four entries for each time that the function is called.
  const int filled_bits = interpolates ? 0 : 2;
  const auto first = std::bit_cast<int32_t>(origin);
  const auto at = [&](int i) {
    return function(grey(std::bit_cast<float>(first + (i << (fraction_bits + filled_bits))) - origin));
  };
  const int last = ((std::bit_cast<int32_t>(kMaxLight) - first) >> (fraction_bits + filled_bits)) + 1;
  Rgb value = at(0);
  for (int i = 0; i <= last; ++i) {
    const Rgb next = at(i + 1);
    for (int part = 0; part < 1 << filled_bits; ++part) {
      const Rgb entry = part == 0 ? value : mix(value, next, std::ldexp(static_cast<float>(part), -filled_bits));
      for (int c = 0; c < 3; ++c) channels[c].push_back(entry[c]);
    }
    value = next;
  }
  if (channels[1] == channels[0] && channels[2] == channels[0]) channels[1] = channels[2] = std::vector<float>();
}

ShaperTable::ShaperTable(const Lut1d& curve) : size(static_cast<int>(curve.entries.size())) {
  to_entries = curve.domain.to_table(size);
  for (const Rgb& entry : curve.entries) {
    for (int c = 0; c < 3; ++c) channels[c].push_back(entry[c]);
  }
}

CubeTable::CubeTable(const Lut3d& cube) : to_nodes(cube.domain.to_table(cube.size)), size(cube.size) {
  nodes.reserve(cube.nodes.size());
  for (const Rgb& node : cube.nodes) nodes.push_back(Node{node.r, node.g, node.b, 0});
}

}  // namespace smashpost::cpu
