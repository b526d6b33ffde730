#include "effects/antialiasing/smaa_method.h"

#include "effects/antialiasing/smaa_search.h"
#include "vulkan/chain.h"

namespace smashpost::smaa_method {

Picture reference(const Picture& display) {
  const auto contrast = [&](int x, int y, int dx, int dy) {
    int most = 0;
    for (int c = 0; c < 3; ++c)
      most = std::max(most, std::abs(to_byte(display.clamped(x, y)[c]) - to_byte(display.clamped(x - dx, y - dy)[c])));
    return most;
  };
  BytePlane edges(display.size(), kMargin);
  for (int y = 0; y < display.height; ++y) {
    for (int x = 0; x < display.width; ++x) {
      // The eye misses an edge beside one twice as strong, and so must the search.
      int strongest = 0;
      for (int i = -1; i <= 1; ++i)
        strongest = std::max({strongest, contrast(x + i, y, 1, 0), contrast(x, y + i, 0, 1)});
      const int enough = std::max(kLeastContrast, (strongest + 1) / 2);
      edges.row(y)[x] = (contrast(x, y, 1, 0) >= enough ? kLeft : 0) | (contrast(x, y, 0, 1) >= enough ? kTop : 0);
    }
  }
  const Search search(edges.stride());
  return drawn(display.size(), [&](int x, int y) {
    const uint8_t* p = edges.row(y) + x;
    return blended(display,
                   Search::blend(x, search.top(p), search.top(p + edges.stride()), search.left(p), search.left(p + 1)),
                   y);
  });
}

void draw(vulkan::Chain& chain) {
  using namespace vulkan;
  const auto table = [&](const std::shared_ptr<const AreaTable>& areas) {
    return chain.store().table(
        areas, 0, [&](Texture& texture) { texture.upload(chain.gpu(), "rg32f", areas->size(), areas->pixels.data()); });
  };
  const Size size = chain.size();
  const Whole whole{size};
  pl_tex picture = chain.texture();
  pl_tex edges = chain.draw(Pass::from("smaa:find_edges", picture, whole, kLeastContrast), size, "rg8");
  pl_tex diagonals = chain.draw(
      Pass::from("smaa:find_diagonals", edges, whole, table(diagonal_areas()), kDiagonalReach), size, "rgba8");
  pl_tex weights = chain.draw(
      Pass::from("smaa:find_weights", edges, diagonals, whole, table(straight_areas()), kStraightReach), size, "rgba8");
  chain.start(Pass::from("smaa:blend", picture, weights, whole), size);
}

}  // namespace smashpost::smaa_method
