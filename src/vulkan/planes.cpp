#include "vulkan/planes.h"

#include "color/transfer.h"
#include "vulkan/resize.h"

namespace smashpost::vulkan {
namespace {

Glsl read_component(Pass& pass, const Plan& plan, const Transfer::Planes& planes, int index) {
  const Format& format = plan.input;
  const Layout& layout = *format.layout;
  const auto [plane, step, offset] = layout.component[index];
  const bool chroma = index == 1 || index == 2;
  if (chroma && plan.interpolates_chroma()) {
    const bool halved_down = layout.chroma_y > 0;
    return pass.call("read:chroma_at", kPos, planes[plane], step, offset, std::array{0.5F, halved_down ? 0.5F : 1.0F},
                     std::array{format.chroma_origin_x(), halved_down ? format.chroma_origin_y() : 0.0F},
                     Whole{format.component_size(index)});
  }
  return pass.call("read:sample_at", kPos, planes[plane], step, offset,
                   chroma ? Fixed{layout.chroma_x, layout.chroma_y} : Fixed{});
}

/// The input's pixel as a vec4 of unclamped RGB and alpha.
Glsl read_pixel(Pass& pass, const Plan& plan, const Transfer::Planes& planes) {
  const Layout& layout = *plan.input.layout;
  const auto component = [&](int index) { return read_component(pass, plan, planes, index); };
  const Glsl stored = pass.call("vec3", component(0), component(1), component(2));
  const float unit = codes_per_unit(layout);
  const Glsl rgb =
      layout.sample() == Sample::kF32
          ? pass.call("read:usable_light", stored)
          : pass.call("affine", stored, Constant{Affine::scaling(grey(unit)).then(plan.input.codes_to_rgb())});
  return pass.call(
      "vec4", rgb,
      Glsl{layout.has_alpha() ? fmt::format("{} * {:.8e}", component(3).text, unit / layout.peak()) : "1.0"});
}

/// Leaves the output's four components in `color`, each over its peak.
void finish_picture(Chain& chain, const Transfer::Planes& input) {
  const Plan& plan = chain.plan();
  const Layout& layout = *plan.output.layout;
  Pass& pass = chain.pass();
  if (plan.input.size == chain.size()) {
    pass.add("vec4 source = " + read_pixel(pass, plan, input).text);
  } else if (chain.frame().hud || (plan.input.layout->has_alpha() && layout.has_alpha())) {
    Pass read;
    read.add("color = " + read_pixel(read, plan, input).text);
    pass.add("vec4 source = " +
             pass.call("copy", kPos, resized(chain, chain.draw(read, plan.input.size), chain.size())).text);
  } else {
    pass.add("vec4 source = vec4(1.0)");
  }
  pass.add("color.a = source.a");
  const Glsl source{"source.rgb"};
  if (!plan.passes_excess()) pass.apply("clip", Constant{layout.sample() == Sample::kF32 ? kMaxLight : 1.0F});
  if (plan.keeps_excess()) pass.apply("write:restore_excess", source);
  if (const Step* decoder = plan.first_that(&Traits::decodes); decoder != nullptr && chain.frame().hud) {
    pass.add("vec3 result = color.rgb; color.rgb = source.rgb");
    decoder->effect->draw(chain);
    pass.add("source.rgb = color.rgb; color.rgb = result");
  }
  if (chain.frame().hud) {
    Glsl kept = source;
    if (plan.input.linear && !plan.output.linear) kept = pass.call("srgb_encode", pass.call("saturate", source));
    if (!plan.input.linear && plan.output.linear) kept = pass.call("srgb_decode", source);
    pass.apply("write:restore_hud", kept, chain.hud(pass));
  }
  if (layout.yuv)
    pass.apply("affine", Constant{plan.output.rgb_to_codes().then(Affine::scaling(grey(1 / layout.peak())))});
}

/// Returns a texture format that holds the codes of `layout`, and some bits more.
const char* format_for_codes(const Gpu& gpu, const Layout& layout) {
  if (layout.sample() == Sample::kF32) return "rgba32f";
  // Vulkan does not require 16-bit fractions. Half floats have eleven bits, which are enough for 8-bit output alone.
  return layout.depth > 8 || gpu.has("rgba16", PL_FMT_CAP_RENDERABLE | PL_FMT_CAP_LINEAR) ? "rgba16" : "rgba16hf";
}

/// For each sample of a pixel in `plane`, the component it holds.
std::array<int, 4> sample_order(const Layout& layout, int plane) {
  std::array<int, 4> order{};
  for (int i = 0; i < layout.components; ++i) {
    if (layout.component[i].plane == plane) order[layout.component[i].offset] = i;
  }
  return order;
}

void draw_plane(Chain& chain, Pass pass, const std::array<int, 4>& order, pl_tex target) {
  const Layout& layout = *chain.plan().output.layout;
  std::string swizzle = "color = color.";
  for (const int index : order) swizzle += "rgba"[index];
  pass.add(swizzle);
  if (layout.sample() != Sample::kF32) {
    pass.add("color = " + pass.call("write:quantise", Glsl{"color"}, kPos, Constant{layout.peak()},
                                    Constant{1 / codes_per_unit(layout)}, chain.plan().dithers())
                              .text);
  }
  chain.draw(pass, target);
}

}  // namespace

Pass read_input(const Plan& plan, const Transfer::Planes& input) {
  Pass pass;
  pass.add("color = " + read_pixel(pass, plan, input).text);
  if (plan.input.layout->sample() != Sample::kF32 && !plan.passes_excess()) pass.apply("saturate");
  return pass;
}

void write_output(Chain& chain, const Transfer::Planes& input, const Transfer::Planes& output) {
  const Layout& layout = *chain.plan().output.layout;
  finish_picture(chain, input);
  if (layout.component[0].step == 4) return draw_plane(chain, chain.pass(), sample_order(layout, 0), output[0]);

  const Size size = chain.size();
  pl_tex picture = chain.draw(chain.pass(), size, format_for_codes(chain.gpu(), layout));
  for (int plane = 0; plane < layout.planes(); ++plane) {
    const std::array<int, 4> order = sample_order(layout, plane);
    if (layout.component[0].step == 3) {
      const Glsl channels{fmt::format("ivec3({}, {}, {})", order[0], order[1], order[2])};
      draw_plane(chain, Pass::from("write:spread_samples", picture, channels), order, output[plane]);
    } else if (size_of(output[plane]) != size) {
      // One bilinear tap at the middle of a chroma block is the block's mean.
      const std::array blocks{static_cast<float>(size.width) / 2,
                              static_cast<float>(size.height) / static_cast<float>(1 << layout.chroma_y)};
      draw_plane(chain, Pass::from("tap", Filtered{picture}, blocks), order, output[plane]);
    } else {
      draw_plane(chain, Pass::from("copy", picture), order, output[plane]);
    }
  }
}

}  // namespace smashpost::vulkan
