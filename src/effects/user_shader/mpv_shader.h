#pragma once

#include <libplacebo/shaders/custom.h>

#include <functional>
#include <string>

#include "vulkan/gpu.h"
#include "vulkan/texture.h"

namespace smashpost::vulkan {

/// A user's shader in mpv's format, parsed by libplacebo. Its errors name the file and the line.
class MpvShader {
 public:
  using NewTexture = std::function<pl_tex(Size)>;

  MpvShader(Gpu& gpu, std::string path, std::string text);

  [[nodiscard]] bool hooks(pl_hook_stage stage) const { return (hook_->stages & stage) != 0; }
  void start_frame() const { hook_->reset(hook_->priv); }
  /// Runs its passes for one stage. The result may have another size.
  pl_tex run(pl_hook_stage stage, pl_tex picture, Size frame, NewTexture new_texture);

 private:
  [[noreturn]] void fail(const std::string& errors) const;

  Gpu& gpu_;
  std::string path_;
  std::string text_;
  Handle<const pl_hook, pl_mpv_user_shader_destroy> hook_;
};

}  // namespace smashpost::vulkan
