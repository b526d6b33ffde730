#pragma once

#include <array>
#include <set>
#include <string>
#include <vector>

#include "base/image.h"
#include "base/text.h"
#include "color/rgb.h"
#include "vulkan/gpu.h"

namespace smashpost::vulkan {

/// A GLSL expression.
struct Glsl {
  std::string text;
};
/// A texture read with bilinear filtering. A bare pl_tex is read unfiltered.
struct Filtered {
  pl_tex texture;
};
/// Numbers that change from frame to frame. All other arguments are compiled into the shader.
struct Uniform {
  std::vector<float> values;  ///< One to four.
};
/// A size or an offset as an ivec2. A bare Size is a vec2.
struct Whole {
  Size size;
};

inline const Glsl kPos{"pos"};
inline const Glsl kColour{"color.rgb"};

/// One fragment shader, put together from calls to the functions in shaders/.
///
/// Its body has `vec2 pos`, the pixel's centre, and builds up `vec4 color`. C++ values become GLSL arguments.
class Pass {
 public:
  /// A function in shaders/, as "file:name". A bare name is in common.glsl.
  using Function = std::string_view;

  template <typename... Args>
  Glsl call(Function function, const Args&... args) {
    return {include(function) + "(" + join({argument(args)...}, ", ") + ")"};
  }
  /// `color.rgb = function(color.rgb, args...)`.
  template <typename... Args>
  void apply(Function function, const Args&... args) {
    add("color.rgb = " + call(function, kColour, args...).text);
  }
  /// A pass that starts with `color = function(pos, args...)`.
  template <typename... Args>
  static Pass from(Function function, const Args&... args) {
    Pass pass;
    pass.add("color = " + pass.call(function, kPos, args...).text);
    return pass;
  }
  void add(const std::string& statement) { body_ += statement + ";\n"; }

  /// Takes back the last statement if it was `apply(name)`, and says whether it was.
  bool retract(const std::string& name);

  void draw(Gpu& gpu, pl_tex target) const;

 private:
  /// Returns the function's name.
  std::string include(Function function);
  std::string bind(pl_tex texture, bool filtered);

  static std::string argument(const Glsl& code) { return code.text; }
  static std::string argument(bool value) { return value ? "true" : "false"; }
  static std::string argument(int value) { return std::to_string(value); }
  static std::string argument(float value);
  static std::string argument(Size size);
  static std::string argument(Whole whole);
  static std::string argument(Rgb c) { return argument(std::array{c.r, c.g, c.b}); }
  static std::string argument(const Affine& transform);
  template <size_t Count>
  static std::string argument(const std::array<float, Count>& values) {
    std::vector<std::string> parts(Count);
    for (size_t i = 0; i < Count; ++i) parts[i] = argument(values[i]);
    return "vec" + std::to_string(Count) + "(" + join(parts, ", ") + ")";
  }
  std::string argument(pl_tex texture) { return bind(texture, false); }
  std::string argument(Filtered filtered) { return bind(filtered.texture, true); }
  std::string argument(const Uniform& uniform);

  std::string header_;
  std::string body_ = "vec2 pos = gl_FragCoord.xy;\ncolor = vec4(0.0);\n";
  std::set<std::string> included_;
  std::vector<std::pair<pl_tex, bool>> textures_;
  std::vector<Uniform> uniforms_;
};

}  // namespace smashpost::vulkan
