#include "vulkan/passes/passes.h"

namespace smashpost::vulkan {
namespace {

/// The signed radius of each pixel's blur circle, as an expression for the chain's pass.
Glsl blur_radius(Chain& chain, const stage::DepthOfField& stage) {
  constexpr float kSensorHeight = 24;  // Millimetres.
  const DofSettings& dof = stage.settings;
  const FrameJob& job = chain.job();
  Pass& pass = chain.pass();
  pl_tex metres = chain.store().scratch().upload(chain.gpu(), "r32f", job.depth.size(), job.depth.pixels.data());
  const Glsl depth = pass.call("depth_of_field:depth_at", kPos, metres, chain.size());
  const float widest = stage.max_blur / 2;
  if (dof.mode == DofSettings::Mode::kManual)
    return pass.call("depth_of_field:manual", depth, Uniform{{job.focus}}, dof.near, dof.far, widest);

  const float to_radius = static_cast<float>(chain.size().height) / kSensorHeight / 2;
  const float beyond_lens = std::max(job.focus * 1000 - dof.focal_length, 1.0F);
  const float at_infinity = dof.focal_length * dof.focal_length / (dof.f_stop * beyond_lens) * to_radius;
  const Glsl radius = pass.call("depth_of_field:thin_lens", depth, Uniform{{job.focus}}, Uniform{{at_infinity}},
                                dof.sharp_circle * to_radius);
  return pass.call("clamp", radius, -widest, widest);
}

}  // namespace

void run(Chain& chain, const stage::DepthOfField& stage) {
  const Size size = chain.size();
  const Glsl radius = blur_radius(chain, stage);
  chain.pass().add("color.a = " + radius.text);
  std::array<pl_tex, 4> levels{chain.texture()};
  for (size_t i = 1; i < levels.size(); ++i) {
    const Size half = shrunk(size_of(levels[i - 1]), 2);
    levels[i] = chain.draw(Pass::from("tap", Filtered{levels[i - 1]}, half), half);
  }

  // Each tile learns the widest foreground blur that can reach it, so that most pixels need not look for any.
  constexpr int kTile = 16;
  const Size tiles = tiles_over(size, kTile);
  const int reach = static_cast<int>(stage.max_blur) / 2 / kTile + 2;
  pl_tex near =
      chain.draw(Pass::from("depth_of_field:widest_near", levels[0], Whole{size}, kTile, 0, kTile - 1), tiles);
  near = chain.draw(Pass::from("depth_of_field:widest_near", near, Whole{tiles}, 1, -reach, reach), tiles);
  const float feather = stage.settings.pentagon ? stage.settings.feather : -1;
  chain.start(Pass::from("depth_of_field:defocus", levels[0], levels[1], levels[2], levels[3], near, size, feather),
              size);
}

}  // namespace smashpost::vulkan
