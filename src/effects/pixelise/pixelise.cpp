#include "effects/pixelise/pixelise.h"

#include "vulkan/chain.h"

namespace smashpost::effects::pixelise {

void Pixelise::declare(OptionTable& table, Settings& settings) {
  table.add(group::kFinish, {integer_option("pixelise", settings.of<Pixelise>().side, 1, 1024,
                                            "Turn the picture into square blocks that are this many pixels wide.")});
}

void Pixelise::plan(Request& request) {
  if (const auto& own = request.settings.of<Pixelise>(); own.side > 1) request.add(own, "pixelise");
}

Picture Pixelise::operator()(const Picture& display, const Scene& /*scene*/) const {
  const Picture means = drawn(tiles_over(display.size(), side), [&](int column, int row) {
    Rgb sum;
    for (int i = 0; i < side * side; ++i) sum = sum + display.clamped(column * side + i % side, row * side + i / side);
    return sum / static_cast<float>(side * side);
  });
  return drawn(display.size(), [&](int x, int y) { return means.at(x / side, y / side); });
}

void Pixelise::draw(vulkan::Chain& chain) const {
  using namespace vulkan;
  const Size size = chain.size();
  const Size grid = tiles_over(size, side);
  const auto mean_along = [&](pl_tex picture, Fixed axis, Size result) {
    return chain.draw(Pass::from("resize:area", picture, axis, Whole{size_of(picture)}, static_cast<float>(side)),
                      result);
  };
  pl_tex means = mean_along(mean_along(chain.texture(), kAcross, {grid.width, size.height}), kDown, grid);
  chain.start(Pass::from("pixelise:blocks", means, Count{side}), size);
}

}  // namespace smashpost::effects::pixelise
