#include "screen/fill.h"

#include <cstring>

namespace smashpost::screen {

Fill::Fill(const Mask& mask, const Format& format) {
  for (int index = 0; index < 2; ++index) {
    const int across = index * format.layout->chroma_x;
    const int down = index * format.layout->chroma_y;
    holes_[index] = find_holes(drawn(format.component_size(index), [&](int x, int y) {
      uint8_t least = 255;
      for (int k = 0; k < 4; ++k)
        least = std::min(least, mask.clamped((x << across) + (k & across), (y << down) + (k / 2 & down)));
      return static_cast<uint8_t>(least == 255);
    }));
  }
}

std::vector<Fill::Hole> Fill::find_holes(Mask hidden) {
  std::vector<Hole> holes;
  // A corner of a frame round the whole picture has nothing known in its row or column until the first round is
  // painted.
  for (int round = 0; round < 2; ++round) {
    Image<std::array<uint16_t, 4>> distances(hidden.size());
    const auto reach = [&](int x, int y, int side, int from_x, int from_y) {
      if (hidden.at(x, y) == 0 || from_x < 0 || from_y < 0 || from_x >= hidden.width || from_y >= hidden.height) return;
      const uint16_t before = distances.at(from_x, from_y)[side];
      if (hidden.at(from_x, from_y) == 0 || before != 0) distances.at(x, y)[side] = before + 1;
    };
    for (int y = 0, bottom = hidden.height - 1; y < hidden.height; ++y, --bottom) {
      for (int x = 0, right = hidden.width - 1; x < hidden.width; ++x, --right) {
        reach(x, y, 0, x - 1, y);
        reach(right, y, 1, right + 1, y);
        reach(x, y, 2, x, y - 1);
        reach(x, bottom, 3, x, bottom + 1);
      }
    }
    for (size_t i = 0; i < hidden.pixels.size(); ++i) {
      if (distances.pixels[i] == std::array<uint16_t, 4>{}) continue;
      holes.push_back(
          {static_cast<uint16_t>(i % hidden.width), static_cast<uint16_t>(i / hidden.width), distances.pixels[i]});
      hidden.pixels[i] = 0;
    }
  }
  return holes;
}

template <typename T>
void Fill::paint_component(const Frame& frame, int index) const {
  const Layout& layout = *frame.format.layout;
  const auto step = static_cast<ptrdiff_t>(sizeof(T) * layout.component[index].step);
  const ptrdiff_t stride = frame.strides[layout.component[index].plane];
  const std::array directions{-step, step, -stride, stride};
  uint8_t* first = frame.row(index, 0);
  for (const Hole& hole : holes_[std::min(index, 1)]) {
    uint8_t* own = first + hole.y * stride + hole.x * step;
    float sum = 0;
    float total = 0;
    for (size_t side = 0; side < directions.size(); ++side) {
      if (hole.distances[side] == 0) continue;
      T known;
      std::memcpy(&known, own + directions[side] * hole.distances[side], sizeof(T));
      const float weight = 1 / static_cast<float>(hole.distances[side] * hole.distances[side]);
      sum += static_cast<float>(known) * weight;
      total += weight;
    }
    const auto value = static_cast<T>(sum / total + (std::is_floating_point_v<T> ? 0 : 0.5F));
    std::memcpy(own, &value, sizeof(T));
  }
}

void Fill::paint(const Frame& frame) const {
  const auto paint_one = std::array{&Fill::paint_component<uint8_t>, &Fill::paint_component<uint16_t>,
                                    &Fill::paint_component<float>}[static_cast<int>(frame.format.layout->sample())];
  for (int index = 0; index < 3; ++index) (this->*paint_one)(frame, index);
}

}  // namespace smashpost::screen
