#pragma once

#include <string>
#include <vector>

namespace smashpost::effects::user_shader {

/// An mpv user shader, rewritten so that every supported libplacebo runs it as mpv does.
struct ShaderText {
  /// `number` tells its passes from those of the other shaders. A file that is no shader is an Error.
  ShaderText(std::string path, std::string text, int number);

  struct Pass {
    std::string mark;  ///< What libplacebo calls it.
    std::string name;  ///< For people.
    bool conditional = false;
  };

  /// Names the file, and the line that libplacebo's `errors` are about.
  [[noreturn]] void fail(const std::string& errors) const;

  std::string path;
  std::string original;
  std::string rewritten;
  std::vector<Pass> passes;
  bool scales = false;        ///< A pass gives the picture another size, or asks about the output's.
  bool hooks_scaler = false;  ///< A pass runs just before or after the player's own scaler.
  bool needs_planes = false;  ///< A pass can run only where there are LUMA and CHROMA.
  bool hooks_planes = false;  ///< A pass sees a YUV picture before it becomes RGB.
};

}  // namespace smashpost::effects::user_shader
