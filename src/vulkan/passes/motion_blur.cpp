#include "vulkan/passes/passes.h"

namespace smashpost::vulkan {

void run(Chain& chain, const stage::MotionBlur& stage) {
  constexpr int kTile = 32;
  constexpr int kReach = 5;  // Tiles that a streak may spread past its object.
  const MotionBlurSettings& blur = stage.settings;
  const FrameJob& job = chain.job();
  const Size size = chain.size();
  pl_tex picture = chain.texture();

  Pass pass;
  const auto frames = static_cast<float>(1 / (blur.framerate * job.interval * job.motion->frames_spanned));
  const Glsl motion = motion_at(chain, pass, size);
  const Glsl hud = chain.hud(pass);
  pass.add("color = " + pass.call("motion_blur:streak_at", kPos, motion, size, Uniform{{frames}},
                                  std::array{blur.min_distance, blur.max_distance}, blur.radial, hud)
                            .text);
  pl_tex streaks = chain.draw(pass, size, "rgba16hf");
  const Size grid = tiles_over(size, kTile);
  pl_tex tiles = chain.draw(Pass::from("motion_blur:longest", streaks, Whole{size}, kTile, 0, kTile - 1, 0.0F), grid);
  tiles = chain.draw(Pass::from("motion_blur:longest", tiles, Whole{grid}, 1, -kReach, kReach, float{kTile}), grid);
  chain.start(Pass::from("motion_blur:blur_along", Filtered{picture}, Filtered{streaks}, tiles, size, float{kTile},
                         blur.samples, blur.randomness, frame_number(chain)),
              size);
}

}  // namespace smashpost::vulkan
