#pragma once

#include <obs.h>

#include <array>
#include <memory>

#include "obs/live_mask.h"

namespace smashpost::filters {

/// Draws a source through a Look. All of its life must be inside OBS's graphics context.
class Renderer {
 public:
  /// Throws if the effect does not compile.
  Renderer();

  /// With `fade`, the look before stays for draw() to blend from.
  void upload(const Look& look, bool fade);
  [[nodiscard]] bool has_look() const { return finish_ != nullptr; }
  /// `share` is the new look's, from 0 to 1. `time` is the frame's, in seconds; OBS may draw one frame several times.
  void draw(obs_source_t* filter, gs_color_space space, float share, double time);

 private:
  using Volume = std::unique_ptr<gs_texture_t, Free<gs_voltexture_destroy>>;
  using Target = std::unique_ptr<gs_texrender_t, Free<gs_texrender_destroy>>;
  struct Extent {
    uint32_t width;
    uint32_t height;
    [[nodiscard]] Extent over(uint32_t divisor) const;
  };

  void bind(const char* name, gs_texture_t* texture) const;
  void bind_tables(float share) const;
  template <typename Draw>
  gs_texture_t* into(size_t target, Extent size, Draw draw);
  gs_texture_t* pass(size_t target, Extent size, const char* technique, gs_texture_t* from);
  [[nodiscard]] gs_texture_t* mask() const { return live_ && live_->has_begun() ? live_->texture() : hud_.get(); }
  gs_texture_t* capture(obs_source_t* filter, Size size);
  gs_texture_t* draw_bloom(obs_source_t* filter, Extent size);

  gs_effect_t* effect_;
  Volume finish_;
  Volume previous_;
  Volume scene_;
  Volume bright_;
  Volume glow_;
  Texture hud_;
  std::optional<LiveMask> live_;
  Target captured_;  ///< The source, for `live_`.
  std::optional<double> captured_time_;
  std::array<Target, 8> targets_;
};

}  // namespace smashpost::filters
