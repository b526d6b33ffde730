#pragma once

#include <libplacebo/renderer.h>

#include <deque>
#include <exception>

#include "effects/user_shader/shader_text.h"
#include "vulkan/chain.h"

namespace smashpost::effects::user_shader {

/// Runs users' shaders together inside libplacebo's renderer, which calls each at the stages that it hooks.
class MpvShaders {
 public:
  /// `texts` must outlive it.
  MpvShaders(vulkan::Gpu& gpu, const std::vector<ShaderText>& texts, Log log);
  MpvShaders(const MpvShaders&) = delete;
  MpvShaders& operator=(const MpvShaders&) = delete;
  ~MpvShaders() { gpu_.prepare_to_free(); }

  /// After the first frame it warns of each pass that did not run.
  void render(vulkan::Chain& chain, const pl_frame& picture, pl_tex target);

 private:
  /// Stands between the renderer and a parsed shader, to learn which file a failure is in.
  struct Hook {
    MpvShaders& owner;
    const ShaderText& text;
    Handle<const pl_hook, pl_mpv_user_shader_destroy> parsed;
    pl_hook outer{};
  };
  static pl_hook_res run(void* hook, const pl_hook_params* params);
  void warn_of_idle_passes() const;

  vulkan::Gpu& gpu_;
  Log log_;
  std::deque<Hook> hooks_;
  Handle<std::remove_pointer_t<pl_renderer>, pl_renderer_destroy> renderer_;
  vulkan::Chain* chain_ = nullptr;
  std::exception_ptr failure_;
  std::string drawn_;  ///< The names of the first frame's passes.
  bool first_frame_ = true;
};

}  // namespace smashpost::effects::user_shader
