#include "plan/placement.h"

#include <algorithm>
#include <cmath>

namespace smashpost {
namespace {

/// Returns the largest rectangle of that shape in the middle of `room`.
Rectangle centred(Size shape, Size room) {
  const double scale = std::min(1.0 * room.width / shape.width, 1.0 * room.height / shape.height);
  const auto side = [&](int own, int most) {
    return most - own * scale < 2 ? most : std::max(2 * static_cast<int>(std::lround(own * scale / 2)), 2);
  };
  const Size size{side(shape.width, room.width), side(shape.height, room.height)};
  return {(room.width - size.width) / 4 * 2, (room.height - size.height) / 4 * 2, size};
}

}  // namespace

Placement placement_of(Size input, Size output, Fitting fit) {
  const Placement whole{{0, 0, input}, {0, 0, output}};
  const Rectangle inside = centred(input, output);
  if (fit == Fitting::kStretch || inside == whole.to) return whole;
  return fit == Fitting::kCrop ? Placement{centred(output, input), whole.to} : Placement{whole.from, inside};
}

}  // namespace smashpost
