#include "effects/accumulate/accumulate.h"
#include "vulkan/chain.h"

namespace smashpost::effects::accumulate {
namespace {

/// What is kept of the last frame that was not a repeat, and where the next is drawn.
struct DrawnHistory {
  vulkan::Texture input;
  vulkan::Texture result;
  vulkan::Texture next_input;
  vulkan::Texture next_result;
};

}  // namespace

void Accumulate::draw(vulkan::Chain& chain) const {
  using namespace vulkan;
  const Motion& motion = *chain.frame().motion;
  auto& history = chain.memory().of<DrawnHistory>(nullptr);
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
    return chain.start(Pass::from("accumulate:repeat_result", history.result.get(), Filtered{current},
                                  Filtered{history.input.get()}, size),
                       size);
  }
  pl_tex past = has_past ? history.result.get() : chain.draw(Pass(), size);  // Of no weight.
  Pass pass;
  chain.start(pass, size);
  const Glsl offsets = chain.motion(pass, *motion.field);
  const Glsl hud = chain.hud(pass);
  pass.add("color = " + pass.call("accumulate:resolve", kPos, current, past, offsets,
                                  std::array{motion.jitter.x, motion.jitter.y}, input_size, size, hud)
                            .text);
  pl_tex result = target(history.next_result, size);
  chain.draw(pass, result);
  chain.start(result);
  std::swap(history.input, history.next_input);
  std::swap(history.result, history.next_result);
}

}  // namespace smashpost::effects::accumulate
