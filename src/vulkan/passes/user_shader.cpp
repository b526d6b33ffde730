#include "vulkan/passes/passes.h"

namespace smashpost::vulkan {

void run(Chain& chain, const stage::UserShader& stage) {
  MpvShader& shader = chain.store().shader(stage.file);
  const Size size = chain.size();
  const auto new_texture = [&](Size shape) {
    return chain.store().scratch().shape(chain.gpu(), chain.working_format(), shape, Texture::Use::kStored);
  };
  shader.start_frame();
  for (const pl_hook_stage point : {PL_HOOK_RGB_INPUT, PL_HOOK_NATIVE, PL_HOOK_RGB, PL_HOOK_LINEAR, PL_HOOK_PRE_KERNEL,
                                    PL_HOOK_POST_KERNEL, PL_HOOK_SCALED, PL_HOOK_OUTPUT}) {
    // mpv's other stages can bind MAIN too, so the shader is always shown it.
    if (!shader.hooks(point) && point != PL_HOOK_RGB) continue;
    if (point == PL_HOOK_LINEAR) chain.pass().apply("srgb_decode");
    chain.pass().add("color.a = 1.0");
    chain.start(shader.run(point, chain.texture(), size, new_texture));
    if (point == PL_HOOK_LINEAR) chain.pass().apply("srgb_encode");
  }
  if (chain.size() != size) chain.start(resized(chain, chain.texture(), size));
}

}  // namespace smashpost::vulkan
