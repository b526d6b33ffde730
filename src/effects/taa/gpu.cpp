#include "color/transfer.h"
#include "effects/shared/sampling.h"
#include "effects/taa/taa.h"
#include "vulkan/chain.h"

namespace smashpost::vulkan {
namespace {

/// What is kept of the last frame that was not a repeat, and where the next is drawn.
struct History {
  Texture input;
  Texture result;
  Texture next_input;
  Texture next_result;
};

/// Blends the chain's linear picture with the past, into a picture of `size`. The past is the last result, or with
/// `two_frames` the last input alone.
void resolve(Chain& chain, Size size, bool two_frames) {
  const Motion& motion = *chain.job().motion;
  auto& history = chain.memory().of<History>(nullptr);
  const Size input_size = chain.size();
  const auto target = [&](Texture& texture, Size shape) {
    return texture.shape(chain.gpu(), chain.working_format(), shape, Texture::Use::kDrawn);
  };

  Pass& pending = chain.pass();
  pending.add("color.a = float(" + chain.hud(pending).text + ".r == 0.0)");
  pl_tex current = target(history.next_input, input_size);
  chain.draw(pending, current);

  const bool has_past =
      motion.kind != Motion::Kind::kCut && history.result.get() != nullptr && size_of(history.result.get()) == size;
  if (has_past && motion.kind == Motion::Kind::kRepeat) {
    return chain.start(
        Pass::from("taa:repeat_result", history.result.get(), Filtered{current}, Filtered{history.input.get()}, size),
        size);
  }
  pl_tex past =
      has_past ? (two_frames ? history.input : history.result).get() : chain.draw(Pass(), size);  // Of no weight.
  const Size frame = chain.plan().input.size;
  const auto in_input = [&](Offset offset) {
    return std::array{offset.x * static_cast<float>(input_size.width) / static_cast<float>(frame.width),
                      offset.y * static_cast<float>(input_size.height) / static_cast<float>(frame.height)};
  };
  Pass pass;
  chain.start(pass, size);
  const Glsl offsets = {chain.motion(pass).text + " * " + pass.call("vec3", in_input({1, 1}), 1.0F).text};
  const Glsl hud = chain.hud(pass);

  pass.add("color = " + pass.call("taa:resolve", kPos, current, past, offsets, in_input(motion.jitter),
                                  in_input(two_frames ? motion.previous_jitter : Offset{}), input_size, size,
                                  two_frames ? 1.0F : kMaxLight, hud)
                            .text);
  pl_tex result = target(history.next_result, size);
  chain.draw(pass, result);
  chain.start(result);
  std::swap(history.input, history.next_input);
  std::swap(history.result, history.next_result);
}

}  // namespace

}  // namespace smashpost::vulkan

namespace smashpost {

void Taa::draw(vulkan::Chain& chain) const {
  vulkan::resolve(chain, size, false);
  if (sharpen > 0)
    chain.start(vulkan::Pass::from("taa:sharpen_result", chain.texture(), vulkan::Whole{size}, sharpen), size);
}

void TwoFrameResolve::draw(vulkan::Chain& chain) { vulkan::resolve(chain, chain.size(), true); }

}  // namespace smashpost
