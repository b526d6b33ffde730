#include "effects/antialiasing/smaa_method.h"
#include "effects/taa/model.h"
#include "effects/taa/taa.h"
#include "vulkan/network.h"
#include "vulkan/planes.h"

namespace smashpost::effects::taa {
namespace {

using namespace vulkan;

pl_tex warped(Chain& chain, pl_tex own, const Frame::Neighbour& neighbour) {
  Pass read = read_input(chain.plan(), chain.planes_of(*neighbour.frame));
  if (chain.plan().input.linear) read.apply("srgb_encode");
  Pass warp;
  const Glsl offset = chain.motion(warp, *neighbour.field);
  warp.add("color = " + warp.call("taa:warp", kPos, chain.draw(read, chain.size()), Whole{chain.size()}, offset).text);
  if (!changes_luma_alone(chain.plan()))
    warp.add("color = " + warp.call("taa:trusted", kPos, Glsl{"color"}, own, Whole{chain.size()}, kTrustedSpread).text);
  return chain.draw(warp, chain.size());
}

/// Twelve numbers a cell lie in three texels side by side.
Size three_wide(Size cells) { return {3 * cells.width, cells.height}; }

/// Returns three textures, which between them hold the twelve weights of each block.
std::vector<pl_tex> find_weights(Chain& chain, const std::shared_ptr<const Weights>& network, pl_tex lumas) {
  const Size blocks = tiles_over(chain.size(), 2);
  const Size tiles = tiles_over(blocks, kTile);
  const auto draw = [&](const Pass& pass, Size cells) { return chain.draw(pass, three_wide(cells), "rgba32f"); };
  pl_tex measures = draw(Pass::from("taa:measure_block", lumas, Whole{chain.size()}), blocks);
  pl_tex means = draw(
      Pass::from("taa:mean_of_cells", measures, Whole{blocks}, Whole{{kTile, kTile}}, Whole{{kTile, kTile}}, 0), tiles);
  Pass around = Pass::from("taa:mean_of_cells", means, Whole{tiles}, Whole{{1, 1}}, Whole{{3, 3}}, -1);
  around.add("color = level_of(color)");
  pl_tex areas = draw(around, tiles);
  pl_tex rows = draw(Pass::from("taa:mean_of_cells", areas, Whole{tiles}, Whole{{1, 1}}, Whole{{tiles.width, 1}}, 0),
                     {1, tiles.height});
  pl_tex frame =
      draw(Pass::from("taa:mean_of_cells", rows, Whole{{1, tiles.height}}, Whole{{1, 1}}, Whole{{1, tiles.height}}, 0),
           {1, 1});

  Pass pass;
  pass.add("ivec2 block = min(ivec2(pos), " + pass.call("ivec2", Whole{blocks}).text + " - 1)");
  for (int i = 0; i < 3; ++i) {
    pass.add(fmt::format("vec4 n0_{} = level_of({})", i, pass.call("taa:cell", measures, Glsl{"block"}, i).text));
    pass.add(fmt::format("vec4 n0_{} = {}", 3 + i,
                         pass.call("taa:cell", areas, Glsl{fmt::format("block / {}", kTile)}, i).text));
    pass.add(fmt::format("vec4 n0_{} = {}", 6 + i, pass.call("taa:cell", frame, Fixed{0, 0}, i).text));
  }
  pass.add(chain.memory().of<PointCode>(network, *network).text + "results = vec4[](n3_0, n3_1, n3_2)");
  return chain.compute(pass, blocks, 3, "rgba32f");
}

}  // namespace

void Taa::draw(Chain& chain) const {
  const Size size = chain.size();
  pl_tex own = chain.texture();
  smaa_method::draw(chain);
  pl_tex smoothed = chain.texture();
  std::array sides{own, own};
  for (int side = 0; side < 2; ++side) {
    if (const Frame::Neighbour* neighbour = neighbour_of(chain.frame(), side))
      sides[side] = warped(chain, own, *neighbour);
  }
  pl_tex lumas =
      chain.draw(Pass::from("taa:lumas_of", own, smoothed, sides[0], sides[1], chain.plan().input.luma_weights()), size,
                 "rgba32f");
  const std::vector<pl_tex> parts = find_weights(chain, weights, lumas);
  Pass pass;
  const Glsl of_block = pass.call("taa:weights_at", kPos, parts[0], parts[1], parts[2]);
  const std::array limits{kSlack, kNear};
  const Glsl result =
      changes_luma_alone(chain.plan())
          ? pass.call("taa:change_luma", kPos, own, lumas, of_block, Whole{size}, limits)
          : pass.call("taa:change_colour", kPos, own, smoothed, sides[0], sides[1], of_block, Whole{size}, limits);
  pass.add("color = " + result.text);
  chain.start(std::move(pass), size);
}

}  // namespace smashpost::effects::taa
