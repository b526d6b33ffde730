#pragma once

#include "effects/effect.h"
#include "effects/user_shader/shader_text.h"

namespace smashpost::effects::user_shader {

/// All of the user's shaders in mpv's format. They are one step, since one may hook a stage after another's.
struct UserShader {
  static constexpr Traits kTraits{.reach = Reach::kFrame, .needs_vulkan = true};

  std::shared_ptr<const std::vector<ShaderText>> texts;
  Log log;
  Size size;
  bool takes_planes = false;

  bool operator==(const UserShader& other) const { return texts == other.texts && size == other.size; }
  static void declare(OptionTable& table, Settings& settings);
  static void plan(Request& request);

  void draw(vulkan::Chain& chain) const;
};

}  // namespace smashpost::effects::user_shader
