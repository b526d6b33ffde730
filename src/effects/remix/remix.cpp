#include "effects/remix/remix.h"

#include "color/transfer.h"
#include "effects/sampling/sampling.h"
#include "vulkan/planes.h"

namespace smashpost::effects::remix {

Plan Remix::plan_for(Format format) const {
  // The frames' values are mixed as they are stored, and the chain decodes them afterwards.
  format.linear = false;
  format.hdr = Hdr::kNone;
  Plan plan{Source::kGameplay, format, format, {step_of(*this, format.size, "new frames")}};
  plan.steps[0].traits.takes_excess = !in_light;
  return plan;
}

Picture Remix::operator()(const Picture& nearest, const Scene& scene) const {
  const Size size = nearest.size();
  const Affine to_rgb = scene.plan.input.codes_to_rgb();
  Picture sum(size);
  for (const Layer& layer : *scene.frame.notes.of<Layers>()) {
    for (int side = 0; side < 2; ++side) {
      const Picture source = drawn(size, [&](int x, int y) {
        const Rgb value = to_rgb(layer.frames[side].codes(x, y));
        if (scene.plan.passes_excess()) return value;
        return in_light ? srgb_decode(saturate(value)) : saturate(value);
      });
      const Picture cells = drawn(layer.path.size(), [&](int x, int y) {
        const motion::PathCell& cell = layer.path.at(x, y);
        return Rgb{cell.travel.x, cell.travel.y, cell.shares[side]};
      });
      for (int i = 0; i < size.width * size.height * layer.taps; ++i) {
        const int x = i % size.width;
        const int y = i / size.width % size.height;
        const Rgb cell = tap(cells, centre_of(x, y), size);
        const Offset place = centre_of(x, y) + Offset{cell.r, cell.g} * layer.along(side, i / size.width / size.height);
        sum.at(x, y) = sum.at(x, y) + tap(source, place, size) * (cell.b / static_cast<float>(layer.taps));
      }
    }
  }
  return in_light ? drawn(size, [&](int x, int y) { return srgb_encode(sum.at(x, y)); }) : sum;
}

void Remix::draw(vulkan::Chain& chain) const {
  using namespace vulkan;
  const Size size = chain.size();
  std::map<int64_t, pl_tex> pictures;
  const auto picture_of = [&](const Layer& layer, int side) {
    pl_tex& picture = pictures[layer.numbers[side]];
    if (picture != nullptr) return picture;
    Pass read = read_input(chain.plan(), chain.planes_of(layer.frames[side], layer.numbers[side]));
    if (in_light) read.apply("srgb_decode");
    return picture = chain.draw(read, size);
  };
  chain.start(Pass(), size);
  int layers_in_pass = 0;
  for (const Layer& layer : *chain.frame().notes.of<Layers>()) {
    // A pass may bind only so many textures.
    if (layers_in_pass++ == 3) {
      chain.start(chain.texture());
      layers_in_pass = 1;
    }
    pl_tex cells =
        chain.store().scratch().upload_for_filtering(chain.gpu(), layer.path.size(), layer.path.pixels.data());
    for (int side = 0; side < 2; ++side) {
      if (!layer.reads(side)) continue;
      pl_tex picture = picture_of(layer, side);
      Pass& pass = chain.pass();
      const std::array along{layer.along(side, 0), layer.along(side, 1) - layer.along(side, 0)};
      pass.add("color += " +
               pass.call("remix:moved", kPos, Filtered{picture}, Filtered{cells}, size, side, along, Count{layer.taps})
                   .text);
    }
  }
  if (in_light) chain.pass().apply("srgb_encode");
}

}  // namespace smashpost::effects::remix
