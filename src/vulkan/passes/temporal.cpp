#include "vulkan/passes/passes.h"

namespace smashpost::vulkan {
namespace {

/// Blends the chain's linear picture with the past, into a picture of `size`. The past is the last result, or with
/// `two_frames` the last input alone.
void resolve(Chain& chain, Size size, bool two_frames) {
  const Motion& motion = *chain.job().motion;
  History& history = chain.store().history();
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
    return Uniform{{offset.x * static_cast<float>(input_size.width) / static_cast<float>(frame.width),
                    offset.y * static_cast<float>(input_size.height) / static_cast<float>(frame.height)}};
  };
  Pass pass;
  chain.start(pass, size);
  const Glsl offsets = motion_at(chain, pass, input_size);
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

Glsl motion_at(Chain& chain, Pass& pass, Size units) {
  const Motion& motion = *chain.job().motion;
  const Size frame = chain.plan().input.size;
  const auto ratio = [](Size a, Size b) {
    return std::array{static_cast<float>(a.width) / static_cast<float>(b.width),
                      static_cast<float>(a.height) / static_cast<float>(b.height)};
  };
  pl_tex field = chain.store().scratch().upload(chain.gpu(), filterable_floats(chain.gpu()), motion.field.size(),
                                                motion.field.pixels.data());
  const auto row = [](const std::array<float, 3>& values) { return Uniform{{values.begin(), values.end()}}; };
  const Glsl in_frame{"pos * " + pass.call("vec2", ratio(frame, chain.size())).text};
  const Glsl found =
      pass.call("motion:motion_at", in_frame, Filtered{field}, row(motion.camera.dx), row(motion.camera.dy), frame);
  return {found.text + " * " + pass.call("vec3", ratio(units, frame), 1.0F).text};
}

void run(Chain& chain, const stage::Taa& stage) {
  resolve(chain, stage.size, false);
  if (stage.sharpen > 0)
    chain.start(Pass::from("taa:sharpen_result", chain.texture(), Whole{stage.size}, stage.sharpen), stage.size);
}

void run(Chain& chain, const stage::TwoFrameResolve& /*stage*/) {
  chain.pass().apply("srgb_decode");
  resolve(chain, chain.size(), true);
  chain.pass().apply("srgb_encode");
}

void run(Chain& chain, const stage::MotionView& stage) {
  Pass& pass = chain.pass();
  const Glsl motion = motion_at(chain, pass, chain.plan().input.size);
  pass.add("color.rgb = " +
           (stage.confidence ? "(" + motion.text + ").zzz" : pass.call("motion:show_flow", motion).text));
}

}  // namespace smashpost::vulkan
