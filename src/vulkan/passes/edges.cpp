#include "vulkan/passes/passes.h"
#include "vulkan/smaa_tables.h"

namespace smashpost::vulkan {
namespace {

pl_tex area_texture(Chain& chain, const std::shared_ptr<const AreaTable>& table) {
  return chain.store().table(
      table, 0, [&](Texture& texture) { texture.upload(chain.gpu(), "rg32f", table->size(), table->pixels.data()); });
}

}  // namespace

void run(Chain& chain, const stage::Fxaa& stage) {
  chain.pass().add("color.a = luma(color.rgb)");
  chain.start(Pass::from("fxaa:fxaa", Filtered{chain.texture()}, Whole{chain.size()}, stage.subpixel), chain.size());
}

void run(Chain& chain, const stage::Smaa& /*stage*/) {
  static const auto kStraight = std::make_shared<const AreaTable>(straight_areas());
  static const auto kDiagonal = std::make_shared<const AreaTable>(diagonal_areas());
  const Size size = chain.size();
  const Whole whole{size};
  pl_tex picture = chain.texture();
  pl_tex edges = chain.draw(Pass::from("smaa:find_edges", picture, whole), size, "rg8");
  pl_tex diagonals = chain.draw(
      Pass::from("smaa:find_diagonals", edges, whole, area_texture(chain, kDiagonal), kDiagonalReach), size, "rgba8");
  pl_tex weights = chain.draw(
      Pass::from("smaa:find_weights", edges, diagonals, whole, area_texture(chain, kStraight), kStraightReach), size,
      "rgba8");
  chain.start(Pass::from("smaa:blend", picture, weights, whole), size);
}

}  // namespace smashpost::vulkan
