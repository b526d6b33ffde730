#include "cpu/tables.h"

#include <bit>

#include "color/transfer.h"

namespace smashpost::cpu {

CurveTable::CurveTable(const std::function<Rgb(Rgb)>& function, int bits) : fraction_bits(23 - bits) {
  const auto first = std::bit_cast<int32_t>(kOrigin);
  const int last = ((std::bit_cast<int32_t>(kMaxLight) - first) >> fraction_bits) + 1;
  for (int i = 0; i <= last; ++i) {
    const Rgb value = function(grey(std::bit_cast<float>(first + (i << fraction_bits)) - kOrigin));
    for (int c = 0; c < 3; ++c) channels[c].push_back(value[c]);
  }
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
