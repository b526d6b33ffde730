#include "frame/layout.h"

#include <algorithm>

namespace smashpost {
namespace {

constexpr Layout planar_yuv(const char* name, int depth, int chroma_x, int chroma_y, int components = 3) {
  return {name, true, depth, 0, chroma_x, chroma_y, components, {{{0}, {1}, {2}, {3}}}};
}
constexpr Layout semi_planar(const char* name, int depth, int shift) {
  return {name, true, depth, shift, 1, 1, 3, {{{0}, {1, 2, 0}, {1, 2, 1}}}};
}
constexpr Layout planar_rgb(const char* name, int depth, int components = 3) {
  return {name, false, depth, 0, 0, 0, components, {{{2}, {0}, {1}, {3}}}};
}
/// `order` spells a pixel's samples in memory, such as "bgra".
constexpr Layout packed_rgb(const char* name, int depth, std::string_view order) {
  const int step = static_cast<int>(order.size());
  Layout layout{name, false, depth, 0, 0, 0, step, {}};
  for (int i = 0; i < step; ++i) layout.component[i] = {0, step, static_cast<int>(order.find("rgba"[i]))};
  return layout;
}
constexpr Layout grey_plane(const char* name, int depth) { return {name, false, depth, 0, 0, 0, 3, {}}; }

constexpr std::array kLayouts{
    planar_yuv("yuv420p", 8, 1, 1),
    planar_yuv("yuv422p", 8, 1, 0),
    planar_yuv("yuv444p", 8, 0, 0),
    planar_yuv("yuvj420p", 8, 1, 1),
    planar_yuv("yuvj422p", 8, 1, 0),
    planar_yuv("yuvj444p", 8, 0, 0),
    planar_yuv("yuva420p", 8, 1, 1, 4),
    planar_yuv("yuva422p", 8, 1, 0, 4),
    planar_yuv("yuva444p", 8, 0, 0, 4),
    planar_yuv("yuv420p10le", 10, 1, 1),
    planar_yuv("yuv422p10le", 10, 1, 0),
    planar_yuv("yuv444p10le", 10, 0, 0),
    planar_yuv("yuv420p12le", 12, 1, 1),
    planar_yuv("yuv422p12le", 12, 1, 0),
    planar_yuv("yuv444p12le", 12, 0, 0),
    planar_yuv("yuv420p16le", 16, 1, 1),
    planar_yuv("yuv422p16le", 16, 1, 0),
    planar_yuv("yuv444p16le", 16, 0, 0),
    planar_yuv("yuva444p10le", 10, 0, 0, 4),
    planar_yuv("yuva444p12le", 12, 0, 0, 4),
    planar_yuv("yuva444p16le", 16, 0, 0, 4),
    semi_planar("nv12", 8, 0),
    semi_planar("p010le", 10, 6),
    packed_rgb("rgb24", 8, "rgb"),
    packed_rgb("bgr24", 8, "bgr"),
    packed_rgb("rgba", 8, "rgba"),
    packed_rgb("bgra", 8, "bgra"),
    packed_rgb("argb", 8, "argb"),
    packed_rgb("abgr", 8, "abgr"),
    packed_rgb("rgb0", 8, "rgba"),
    packed_rgb("bgr0", 8, "bgra"),
    packed_rgb("rgb48le", 16, "rgb"),
    packed_rgb("rgba64le", 16, "rgba"),
    planar_rgb("gbrp", 8),
    planar_rgb("gbrap", 8, 4),
    planar_rgb("gbrp10le", 10),
    planar_rgb("gbrp12le", 12),
    planar_rgb("gbrp16le", 16),
    planar_rgb("gbrap16le", 16, 4),
    planar_rgb("gbrpf32le", 32),
    planar_rgb("gbrapf32le", 32, 4),
    grey_plane("gray", 8),
    grey_plane("gray16le", 16),
    grey_plane("grayf32le", 32),
};

}  // namespace

int Layout::planes() const {
  int last = 0;
  for (int i = 0; i < components; ++i) last = std::max(last, component[i].plane);
  return last + 1;
}

int Layout::first_component(int plane) const {
  int index = 0;
  while (component.at(index).plane != plane) ++index;
  return index;
}

std::span<const Layout> layouts() { return kLayouts; }

const Layout* find_layout(std::string_view name) {
  const auto* found =
      std::find_if(kLayouts.begin(), kLayouts.end(), [&](const Layout& layout) { return name == layout.name; });
  return found == kLayouts.end() ? nullptr : found;
}

}  // namespace smashpost
