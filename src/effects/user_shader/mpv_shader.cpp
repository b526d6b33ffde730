#include "effects/user_shader/mpv_shader.h"

#include "vulkan/resize.h"

namespace smashpost::effects::user_shader {

using namespace vulkan;

MpvShaders::MpvShaders(Gpu& gpu, const std::vector<ShaderText>& texts, Log log)
    : gpu_(gpu), log_(std::move(log)), renderer_(pl_renderer_create(gpu.get()->log, gpu.get())) {
  for (const ShaderText& text : texts) {
    Hook& hook = hooks_.emplace_back(Hook{*this, text});
    hook.parsed.reset(pl_mpv_user_shader_parse(gpu.get(), text.rewritten.data(), text.rewritten.size()));
    if (const std::string errors = gpu.take_errors(); !hook.parsed || !errors.empty()) text.fail(errors);
    hook.outer = *hook.parsed;
    hook.outer.priv = &hook;
    hook.outer.hook = run;
    hook.outer.reset = [](void* self) {
      const pl_hook& parsed = *static_cast<Hook*>(self)->parsed;
      parsed.reset(parsed.priv);
    };
  }
}

pl_hook_res MpvShaders::run(void* hook, const pl_hook_params* params) {
  const auto& [owner, text, parsed, outer] = *static_cast<Hook*>(hook);
  pl_hook_res result{};
  if (owner.failure_) return result;
  try {
    result = parsed->hook(parsed->priv, params);
    if (const std::string errors = owner.gpu_.take_errors(); result.failed || !errors.empty()) text.fail(errors);
    // The renderer would refuse a new size at a late stage.
    const Size size = size_of(params->tex);
    if (result.output == PL_HOOK_SIG_TEX && !pl_hook_stage_resizable(params->stage) && size_of(result.tex) != size) {
      result.tex = resized(*owner.chain_, result.tex, size);
      result.rect = params->rect;
    }
    return result;
  } catch (const std::exception&) {
    owner.failure_ = std::current_exception();  // No exception may cross libplacebo.
    return {};
  }
}

void MpvShaders::render(Chain& chain, const pl_frame& picture, pl_tex target) {
  std::vector<const pl_hook*> hooks;
  for (const Hook& hook : hooks_) hooks.push_back(&hook.outer);
  // These are what FFmpeg's libplacebo filter takes, less the dither, since the chain goes on.
  pl_render_params params = pl_render_default_params;
  params.upscaler = &pl_filter_spline36;
  params.downscaler = &pl_filter_mitchell;
  params.dither_params = nullptr;
  params.peak_detect_params = nullptr;
  // A pass at the scaler sees display values, as it does when the size stays the same.
  params.disable_linear_scaling = std::ranges::any_of(hooks_, [](const Hook& hook) { return hook.text.hooks_scaler; });
  params.hooks = hooks.data();
  params.num_hooks = static_cast<int>(hooks.size());
  params.info_priv = this;
  params.info_callback = [](void* self, const pl_render_info* info) {
    auto& shaders = *static_cast<MpvShaders*>(self);
    const char* name = info->pass->shader->description;
    if (shaders.first_frame_ && name != nullptr) shaders.drawn_ += name;
  };
  pl_frame result{};
  result.num_planes = 1;
  result.planes[0] = {.texture = target, .components = 3, .component_mapping = {0, 1, 2}};
  result.repr = pl_color_repr_rgb;
  result.color = picture.color;

  chain_ = &chain;
  const bool rendered = pl_render_image(renderer_.get(), &picture, &result, &params);
  if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
  gpu_.check(rendered, "run the shaders");
  if (std::exchange(first_frame_, false)) warn_of_idle_passes();
}

void MpvShaders::warn_of_idle_passes() const {
  constexpr size_t kMostNamed = 4;
  for (const Hook& hook : hooks_) {
    for (const bool conditional : {true, false}) {
      std::vector<std::string> names;
      for (const ShaderText::Pass& pass : hook.text.passes) {
        if (pass.conditional == conditional && drawn_.find(pass.mark) == std::string::npos) names.push_back(pass.name);
      }
      if (names.empty()) continue;
      const std::string more = names.size() > kMostNamed ? fmt::format(" and {} more", names.size() - kMostNamed) : "";
      names.resize(std::min(names.size(), kMostNamed));
      log_.warn("{}: these passes do not run: {}{}; {}", hook.text.path, join(names, ", "), more,
                conditional ? "their //!WHEN is not met (an upscaler needs a larger -size)"
                            : "this picture lacks a texture that they hook or bind");
    }
  }
}

}  // namespace smashpost::effects::user_shader
