#pragma once

#include <obs.h>

#include <array>
#include <memory>

#include "obs/look.h"

namespace smashpost::filters {

/// Draws a source through a Look. All of its life must be inside OBS's graphics context.
class Renderer {
 public:
  /// Throws if the effect does not compile.
  Renderer();

  /// With `fade`, the look before stays for draw() to blend from.
  void upload(const Look& look, bool fade);
  [[nodiscard]] bool has_look() const { return finish_ != nullptr; }
  /// `share` is the new look's, from 0 to 1.
  void draw(obs_source_t* filter, gs_color_space space, float share);

 private:
  template <auto Destroy>
  struct Free {
    template <typename T>
    void operator()(T* object) const {
      Destroy(object);
    }
  };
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
  gs_texture_t* draw_bloom(obs_source_t* filter, Extent size);

  gs_effect_t* effect_;
  Volume finish_;
  Volume previous_;
  Volume scene_;
  Volume bright_;
  Volume glow_;
  std::unique_ptr<gs_texture_t, Free<gs_texture_destroy>> hud_;
  std::array<Target, 8> targets_;
};

}  // namespace smashpost::filters
