#include "cpu/components.h"

#include <algorithm>
#include <vector>

#include "cpu/kernels/samples.h"
#include "cpu/rows.h"

namespace smashpost::cpu {

bool is_opaque(const FrameView& frame) {
  const Layout& layout = *frame.format.layout;
  if (!layout.has_alpha()) return true;
  const Size size = frame.format.size;
  std::vector<float> row(padded(size.width));
  for (int y = 0; y < size.height; ++y) {
    sample_kernels().unpack(frame.row(3, y), layout, 3, size.width, row.data());
    if (std::count(row.begin(), row.begin() + size.width, layout.peak()) < size.width) return false;
  }
  return true;
}

void copy_component(const FrameView& from, int from_index, const FrameView& to, int to_index) {
  const Size size = from.format.component_size(from_index);
  const float gain = to.format.layout->peak() / from.format.layout->peak();
  std::vector<float> row(padded(size.width));
  const std::vector<float> rounding(row.size(), 0.5F);
  for (int y = 0; y < size.height; ++y) {
    sample_kernels().unpack(from.row(from_index, y), *from.format.layout, from_index, size.width, row.data());
    for (float& code : row) code *= gain;
    sample_kernels().pack(row.data(), rounding.data(), *to.format.layout, to_index, size.width, to.row(to_index, y));
  }
}

}  // namespace smashpost::cpu
