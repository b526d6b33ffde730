#include "screen/fill.h"

#include <cstring>
#include <utility>

namespace smashpost::screen {

Fill::Fill(const HudMask& mask, const Format& format) {
  const Mask& pixels = mask.pixels();
  for (int index = 0; index < 2; ++index) {
    const int across = index * format.layout->chroma_x;
    const int down = index * format.layout->chroma_y;
    const Size size = format.component_size(index);
    std::vector<Hole> hidden;
    for (int y = 0; y < size.height; ++y) {
      const HudMask::Span span = mask.span(y << down);
      const uint8_t* upper = pixels.row(y << down);
      const uint8_t* lower = pixels.row(std::min((y << down) + down, pixels.height - 1));
      for (int x = span.first >> across; x < (span.end + across) >> across; ++x) {
        const int left = x << across;
        const int right = std::min(left + across, pixels.width - 1);
        if ((upper[left] & upper[right] & lower[left] & lower[right]) == 255)
          hidden.push_back({static_cast<uint16_t>(x), static_cast<uint16_t>(y), {}});
      }
    }
    holes_[index] = find_holes(std::move(hidden), size);
  }
}

std::vector<Fill::Hole> Fill::find_holes(std::vector<Hole> hidden, Size size) {
  // Finds the distances on the side that the holes are visited from: `back` is 0 from the top left, and 1 in reverse.
  const auto measure = [&](auto first, auto end, int back) {
    const int step = back == 0 ? 1 : -1;
    const Hole* last = nullptr;
    std::vector<const Hole*> last_in_column(size.width);
    for (auto hole = first; hole != end; ++hole) {
      const auto follow = [&](const Hole* other, int side, int x, int y) {
        const bool adjoins = other != nullptr && other->x == x && other->y == y;
        const bool inside = x >= 0 && y >= 0 && x < size.width && y < size.height;
        const int before = adjoins ? other->distances[side] : 0;
        hole->distances[side] = inside && (!adjoins || before != 0) ? before + 1 : 0;
      };
      follow(std::exchange(last, &*hole), back, hole->x - step, hole->y);
      follow(std::exchange(last_in_column[hole->x], &*hole), 2 + back, hole->x, hole->y - step);
    }
  };
  std::vector<Hole> holes;
  // A corner of a frame round the whole picture has nothing known in its row or column until the first round is
  // painted.
  for (int round = 0; round < 2 && !hidden.empty(); ++round) {
    measure(hidden.begin(), hidden.end(), 0);
    measure(hidden.rbegin(), hidden.rend(), 1);
    const auto is_reached = [](const Hole& hole) { return hole.distances != std::array<uint16_t, 4>{}; };
    std::copy_if(hidden.begin(), hidden.end(), std::back_inserter(holes), is_reached);
    std::erase_if(hidden, is_reached);
  }
  return holes;
}

template <typename T>
void Fill::paint_component(const FrameView& frame, int index) const {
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

void Fill::paint(const FrameView& frame) const {
  const auto paint_one = std::array{&Fill::paint_component<uint8_t>, &Fill::paint_component<uint16_t>,
                                    &Fill::paint_component<float>}[static_cast<int>(frame.format.layout->sample())];
  for (int index = 0; index < 3; ++index) (this->*paint_one)(frame, index);
}

}  // namespace smashpost::screen
