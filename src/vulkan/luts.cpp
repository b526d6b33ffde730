#include "vulkan/luts.h"

#include "color/final_pass.h"

namespace smashpost::vulkan {
namespace {

constexpr int kShaperRow = 256;

std::vector<std::array<float, 4>> as_texels(const std::vector<Rgb>& colours) {
  std::vector<std::array<float, 4>> texels;
  texels.reserve(colours.size());
  for (const Rgb& c : colours) texels.push_back({c.r, c.g, c.b, 1});
  return texels;
}

Glsl through_shaper(Chain& chain, const SharedLut& lut, const Glsl& input) {
  const int size = static_cast<int>(lut->shaper->entries.size());
  pl_tex entries = chain.store().table(lut, 0, [&](Texture& texture) {
    const Size shape{kShaperRow, (size + kShaperRow - 1) / kShaperRow};
    auto texels = as_texels(lut->shaper->entries);
    texels.resize(static_cast<size_t>(shape.width) * shape.height);
    texture.upload(chain.gpu(), "rgba32f", shape, texels.data());
  });
  return chain.pass().call("lut:shaper", input, entries, Constant{lut->shaper->domain.to_table(size)}, size,
                           kShaperRow);
}

/// Whether the cube is small, and 16-bit fractions hold it exactly, as they do any 8-bit LUT.
bool fits_cells(const Lut3d& cube) {
  const auto exact = [](Rgb node) {
    return each(saturate(node), [](float v) { return std::round(v * 65535) / 65535; }) == node;
  };
  return cube.size <= kStageLutSize && std::all_of(cube.nodes.begin(), cube.nodes.end(), exact);
}

/// See trilinear_cells() in shaders/lut.glsl.
void upload_cells(Gpu& gpu, const Lut3d& cube, Texture& texture) {
  const int n = cube.size - 1;
  std::vector<uint16_t> corners;
  for (int cell = 0; cell < n * n * n; ++cell) {
    for (int i = 0; i < 3 * 8; ++i) {
      corners.push_back(std::lround(
          cube.at(cell % n + (i & 1), cell / n % n + (i >> 1 & 1), cell / n / n + (i >> 2 & 1))[i / 8] * 65535));
    }
  }
  texture.upload(gpu, "rgba32u", {n * 3, n * n}, corners.data());
}

Glsl through_cube(Chain& chain, const SharedLut& lut, Interpolation interpolation, const Glsl& input) {
  const int size = lut->cube->size;
  if (interpolation == Interpolation::kTrilinear && fits_cells(*lut->cube)) {
    pl_tex cells =
        chain.store().table(lut, 2, [&](Texture& texture) { upload_cells(chain.gpu(), *lut->cube, texture); });
    return chain.pass().call("lut:trilinear_cells", input, cells, Constant{lut->cube->domain.to_table(size)}, size);
  }
  pl_tex nodes = chain.store().table(lut, 1, [&](Texture& texture) {
    texture.upload_for_filtering(chain.gpu(), {size, size}, as_texels(lut->cube->nodes).data(), size);
  });
  const Constant to_table{lut->cube->domain.to_table(size)};
  return interpolation == Interpolation::kTrilinear
             ? chain.pass().call("lut:trilinear", input, Filtered{nodes}, to_table, size)
             : chain.pass().call("lut:tetrahedral", input, nodes, to_table, size);
}

}  // namespace

void apply_luts(Chain& chain, const LutMix& mix) {
  Pass& pass = chain.pass();
  std::string sum = pass.call("scale", kColour, mix.input_weight).text;
  for (const LutMix::Term& term : mix.terms) {
    Glsl value = kColour;
    if (term.lut->shaper) value = through_shaper(chain, term.lut, value);
    if (term.lut->cube) value = through_cube(chain, term.lut, mix.interpolation, value);
    sum += " + " + pass.call("scale", value, term.weight).text;
  }
  pass.add("color.rgb = " + sum);
}

}  // namespace smashpost::vulkan
