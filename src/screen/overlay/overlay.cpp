#include "screen/overlay/overlay.h"

namespace smashpost::screen {

Overlay::Overlay(const Mask& mask, std::vector<Part> parts) : size_(mask.size()), parts_(std::move(parts)) {
  for (const uint8_t value : mask.pixels) {
    if (runs_.empty() || runs_.back().first != value || runs_.back().second == UINT16_MAX) runs_.emplace_back(value, 0);
    ++runs_.back().second;
  }
}

std::vector<bool> Overlay::parts_in(const FrameView& picture) const {
  constexpr float kLeastStep = 8.0F / 255;
  const Size size = picture.format.size;
  const Affine to_rgb = picture.format.codes_to_rgb();
  const auto colour = [&](int x, int y) {
    return to_rgb(picture.codes(std::min((2 * x + 1) * size.width / (2 * size_.width), size.width - 1),
                                std::min((2 * y + 1) * size.height / (2 * size_.height), size.height - 1)));
  };
  const auto holds = [&](const Probe& probe) {
    const Rgb step = colour(probe.x + 1 - probe.axis, probe.y + probe.axis) - colour(probe.x, probe.y);
    return (probe.rises ? step[probe.channel] : -step[probe.channel]) > kLeastStep;
  };
  std::vector<bool> shown;
  shown.reserve(parts_.size());
  for (const Part& part : parts_)
    shown.push_back(std::count_if(part.probes.begin(), part.probes.end(), holds) * 5 >= std::ssize(part.probes) * 2);
  return shown;
}

Mask Overlay::mask(const std::vector<bool>& shown) const {
  Mask mask(size_);
  auto next = mask.pixels.begin();
  for (const auto& [value, count] : runs_) next = std::fill_n(next, count, value);
  for (size_t i = 0; i < parts_.size(); ++i) {
    const Rectangle& box = parts_[i].box;
    for (int y = box.y; y < box.bottom() && !shown.at(i); ++y) std::fill_n(&mask.at(box.x, y), box.size.width, 0);
  }
  return mask;
}

}  // namespace smashpost::screen
