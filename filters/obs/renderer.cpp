#include "obs/renderer.h"

#include <graphics/vec2.h>
#include <graphics/vec4.h>
#include <smashpost.h>

#include <stdexcept>
#include <utility>

namespace smashpost {

/// A file beside this one. The build generates this function.
std::string_view effect_source(std::string_view name);

namespace filters {
namespace {

gs_texture_t* volume_of(const Look::Table& table) {
  const auto* data = reinterpret_cast<const uint8_t*>(table.data());
  return table.empty() ? nullptr
                       : gs_voltexture_create(Look::kNodes, Look::kNodes, Look::kNodes, GS_RGBA16F, 1, &data, 0);
}

/// It is compiled once for every filter. OBS keeps an effect that has a name, and destroys it at the end.
gs_effect_t* shared_effect() {
  constexpr const char* kName = "smashpost.effect";
  static gs_effect_t* const kEffect = gs_effect_create(std::string(effect_source(kName)).c_str(), kName, nullptr);
  return kEffect;
}

}  // namespace

Renderer::Extent Renderer::Extent::over(uint32_t divisor) const {
  return {std::max(width / divisor, 1U), std::max(height / divisor, 1U)};
}

Renderer::Renderer() : effect_(shared_effect()) {
  if (!effect_) throw std::runtime_error("this graphics driver cannot compile the filter; OBS's log says why");
}

void Renderer::upload(const Look& look, bool fade) {
  const bool same_kind = (scene_ == nullptr) == look.scene.empty();
  previous_ = fade && same_kind ? std::move(finish_) : nullptr;
  finish_.reset(volume_of(look.finish));
  scene_.reset(volume_of(look.scene));
  bright_.reset(volume_of(look.bright));
  glow_.reset(volume_of(look.glow));
  // Only this call takes the length of a row. OpenGL would read a new texture's rows as aligned to 4 bytes.
  hud_.reset(look.hud.empty() ? nullptr
                              : gs_texture_create(look.hud.width, look.hud.height, GS_R8, 1, nullptr, GS_DYNAMIC));
  if (hud_) gs_texture_set_image(hud_.get(), look.hud.pixels.data(), look.hud.width, false);
  // A change of LUT must not make it forget the HUD, or that this is a menu.
  if (live_ && look.live != live_->wanted()) live_.reset();
  if (look.live && !live_) live_.emplace(*look.live);
}

void Renderer::bind(const char* name, gs_texture_t* texture) const {
  gs_effect_set_texture(gs_effect_get_param_by_name(effect_, name), texture);
}

// An effect forgets its values after each technique.
void Renderer::bind_tables(float share) const {
  const auto set = [&](const char* name, float value) {
    gs_effect_set_float(gs_effect_get_param_by_name(effect_, name), value);
  };
  bind("finish", finish_.get());
  bind("previous", previous_ ? previous_.get() : finish_.get());
  bind("scene", scene_.get());
  bind("bright", bright_.get());
  bind("glow", glow_.get());
  bind("hud", mask());
  set("has_hud", mask() != nullptr ? 1 : 0);
  set("share", share);
  set("nodes", Look::kNodes);
}

template <typename Draw>
gs_texture_t* Renderer::into(size_t target, Extent size, Draw draw) {
  Target& own = targets_.at(target);
  if (!own) own.reset(gs_texrender_create(GS_RGBA16F, GS_ZS_NONE));
  gs_texrender_reset(own.get());
  if (!gs_texrender_begin(own.get(), size.width, size.height)) return nullptr;
  gs_ortho(0, static_cast<float>(size.width), 0, static_cast<float>(size.height), -100, 100);
  bind_tables(1);
  draw();
  gs_texrender_end(own.get());
  return gs_texrender_get_texture(own.get());
}

gs_texture_t* Renderer::pass(size_t target, Extent size, const char* technique, gs_texture_t* from) {
  if (from == nullptr) return nullptr;
  return into(target, size, [&] {
    vec2 texel{};
    vec2_set(&texel, 1 / static_cast<float>(gs_texture_get_width(from)),
             1 / static_cast<float>(gs_texture_get_height(from)));
    gs_effect_set_vec2(gs_effect_get_param_by_name(effect_, "texel"), &texel);
    bind("image", from);
    while (gs_effect_loop(effect_, technique)) gs_draw_sprite(from, 0, size.width, size.height);
  });
}

gs_texture_t* Renderer::capture(obs_source_t* filter, Size size) {
  if (!captured_) captured_.reset(gs_texrender_create(GS_RGBA, GS_ZS_NONE));
  gs_texrender_reset(captured_.get());
  if (!gs_texrender_begin(captured_.get(), size.width, size.height)) return nullptr;
  obs_source_t* target = obs_filter_get_target(filter);
  gs_ortho(0, static_cast<float>(obs_source_get_base_width(target)), 0,
           static_cast<float>(obs_source_get_base_height(target)), -100, 100);
  gs_blend_state_push();
  gs_enable_blending(false);
  obs_source_process_filter_tech_end(filter, effect_, 0, 0, "Copy");
  gs_blend_state_pop();
  gs_texrender_end(captured_.get());
  return gs_texrender_get_texture(captured_.get());
}

gs_texture_t* Renderer::draw_bloom(obs_source_t* filter, Extent size) {
  gs_texture_t* level = into(0, size, [&] { obs_source_process_filter_tech_end(filter, effect_, 0, 0, "Light"); });
  level = pass(1, size.over(4), "Bright", level);
  std::array<gs_texture_t*, 4> levels{};
  for (size_t i = 0; i < levels.size(); ++i) level = levels[i] = pass(2 + i, size.over(8U << i), "Tent", level);
  if (level == nullptr) return nullptr;
  vec4 weights{};
  vec4_set(&weights, smashpost_bloom_weight(0), smashpost_bloom_weight(1), smashpost_bloom_weight(2),
           smashpost_bloom_weight(3));
  gs_effect_set_vec4(gs_effect_get_param_by_name(effect_, "weights"), &weights);
  bind("level1", levels[1]);
  bind("level2", levels[2]);
  bind("level3", levels[3]);
  return pass(7, size.over(2), "Copy", pass(6, size.over(4), "Sum", levels[0]));
}

void Renderer::draw(obs_source_t* filter, gs_color_space space, float share, double time) {
  // Bloom and the search for the HUD each read the source once more, and OBS draws it directly only once.
  const auto direct = scene_ || live_ ? OBS_NO_DIRECT_RENDERING : OBS_ALLOW_DIRECT_RENDERING;
  if (!obs_source_process_filter_begin_with_color_space(filter, gs_get_format_from_space(space), space, direct)) return;
  if (share >= 1) previous_.reset();
  if (live_ && std::exchange(captured_time_, time) != time) live_->advance(capture(filter, live_->size()), time);
  const char* technique = mask() != nullptr ? "Masked" : "Plain";
  if (previous_) technique = "Blended";
  gs_blend_state_push();
  if (scene_) {
    obs_source_t* target = obs_filter_get_target(filter);
    gs_enable_blending(false);
    bind("added", draw_bloom(filter, {obs_source_get_base_width(target), obs_source_get_base_height(target)}));
    technique = "Bloom";
    gs_blend_state_pop();
    gs_blend_state_push();
  }
  gs_blend_function(GS_BLEND_ONE, GS_BLEND_INVSRCALPHA);
  bind_tables(share);
  obs_source_process_filter_tech_end(filter, effect_, 0, 0, technique);
  gs_blend_state_pop();
}

}  // namespace filters
}  // namespace smashpost
