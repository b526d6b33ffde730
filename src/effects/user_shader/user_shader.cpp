#include "effects/user_shader/user_shader.h"

#include "base/file.h"
#include "effects/user_shader/mpv_shader.h"

namespace smashpost::effects::user_shader {
namespace {

struct ShaderSettings {
  std::vector<std::string> paths;
};

pl_frame as_rgb(vulkan::Chain& chain) {
  chain.pass().add("color.a = 1.0");
  pl_frame frame{};
  frame.num_planes = 1;
  frame.planes[0] = {.texture = chain.texture(), .components = 3, .component_mapping = {0, 1, 2}};
  frame.repr = pl_color_repr_rgb;
  return frame;
}

/// The picture in the planes that a player would have had: the input's, or full-range BT.709 for RGB.
pl_frame as_planes(vulkan::Chain& chain) {
  using namespace vulkan;
  const Format& input = chain.plan().input;
  const bool own = input.layout->yuv && input.hdr == Hdr::kNone && input.matrix <= YuvMatrix::kBt601;
  const Format coding{find_layout("yuv444p"), chain.size(), own ? input.matrix : YuvMatrix::kBt709,
                      !own || input.full_range};
  const Size chroma = input.size == chain.size() ? input.component_size(1) : chain.size();
  pl_tex picture = chain.texture();
  const auto plane = [&](Pass pass, Size size, const char* channels) {
    pass.apply("affine", coding.rgb_to_codes().then(Affine::scaling(grey(1 / 255.0F))));
    pass.add(fmt::format("color = vec4({}, 0.0, 1.0)", channels));
    return chain.draw(pass, size);
  };
  // One bilinear tap at the middle of a chroma block is the block's mean.
  const auto blocks = [](int pixels, int samples) {
    return static_cast<float>(pixels) / (samples == pixels ? 1.0F : 2.0F);
  };
  const std::array across{blocks(chain.size().width, chroma.width), blocks(chain.size().height, chroma.height)};
  pl_frame frame{};
  frame.num_planes = 2;
  frame.planes[0] = {.texture = plane(Pass::from("copy", picture), chain.size(), "color.r, 0.0"), .components = 1};
  frame.planes[1] = {.texture = plane(Pass::from("tap", Filtered{picture}, across), chroma, "color.gb"),
                     .components = 2,
                     .component_mapping = {1, 2}};
  frame.repr.sys = coding.matrix == YuvMatrix::kBt601 ? PL_COLOR_SYSTEM_BT_601 : PL_COLOR_SYSTEM_BT_709;
  frame.repr.levels = coding.full_range ? PL_COLOR_LEVELS_FULL : PL_COLOR_LEVELS_LIMITED;
  frame.repr.bits = {8, 8, 0};
  pl_frame_set_chroma_location(
      &frame, std::array{PL_CHROMA_LEFT, PL_CHROMA_CENTER, PL_CHROMA_TOP_LEFT}.at(static_cast<size_t>(input.siting)));
  return frame;
}

}  // namespace

void UserShader::declare(OptionTable& table, Settings& settings) {
  table.add(group::kFinish, {files_option("shader", settings.of<ShaderSettings>().paths,
                                          "Run a user shader in mpv's format, after -sharpen. A shader that enlarges "
                                          "the picture enlarges it to -size.")});
}

void UserShader::plan(Request& request) {
  const std::vector<std::string>& paths = request.settings.of<ShaderSettings>().paths;
  if (paths.empty()) return;
  const auto read = [&] {
    std::vector<ShaderText> texts;
    texts.reserve(paths.size());
    for (const std::string& path : paths)
      texts.emplace_back(path, read_text_file(path), static_cast<int>(texts.size()));
    return texts;
  };
  UserShader shaders{request.files.get<std::vector<ShaderText>>(paths, "", read), request.log,
                     request.plan.output.size};
  std::vector<std::string> labels;
  for (const ShaderText& text : *shaders.texts) {
    labels.push_back("shader " + file_name_of(text.path));
    shaders.takes_planes =
        shaders.takes_planes || text.needs_planes || (text.hooks_planes && request.plan.input.layout->yuv);
  }
  if (shaders.size != request.size())
    labels.back() += fmt::format(" to {}x{}", shaders.size.width, shaders.size.height);
  request.add(shaders, join(labels, " > "),
              {.output = shaders.size,
               .takes_planes = shaders.takes_planes,
               .can_enlarge = std::ranges::any_of(*shaders.texts, &ShaderText::scales),
               .can_shrink = std::ranges::any_of(*shaders.texts, &ShaderText::hooks_scaler)});
}

void UserShader::draw(vulkan::Chain& chain) const {
  using namespace vulkan;
  auto& shaders = chain.memory().of<MpvShaders>(texts, chain.gpu(), *texts, log);
  pl_frame picture = takes_planes ? as_planes(chain) : as_rgb(chain);
  picture.color = pl_color_space_srgb;
  picture.color.hdr.min_luma = 1e-6F;  // Or LINEAR would have the raised black of a monitor.
  pl_tex result = chain.store().scratch().shape(chain.gpu(), chain.working_format(), size, Texture::Use::kStored);
  shaders.render(chain, picture, result);
  chain.start(result);
}

}  // namespace smashpost::effects::user_shader
