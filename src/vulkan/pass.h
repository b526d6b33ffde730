#pragma once

#include <array>
#include <cstring>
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
/// An int that may change. A bare int, like a bool, is compiled into the shader.
struct Count {
  int value;
};
/// A size as an ivec2. A bare Size is a vec2.
struct Whole {
  Size size;
};
/// An ivec2 that is compiled into the shader.
struct Fixed {
  int x;
  int y;
};

/// A number or a transform that is compiled into the shader, which makes it faster. It is for what follows from the
/// frames' format or from a file, and never for an option's value.
template <typename T>
struct Constant {
  T value;
};
template <typename T>
Constant(T) -> Constant<T>;

inline constexpr Fixed kAcross{1, 0};
inline constexpr Fixed kDown{0, 1};
/// Vulkan promises no more than these for a compute pass.
inline constexpr int kGroupThreads = 128;
inline constexpr size_t kMostTargets = 4;
inline const Glsl kPos{"pos"};
inline const Glsl kColour{"color.rgb"};

/// One shader, put together from calls to the functions in shaders/.
///
/// Its body has `vec2 pos`, the pixel's centre, and builds up `vec4 color`. C++ values become GLSL arguments,
/// and numbers do so as uniforms, so that changing an option compiles nothing.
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

  [[nodiscard]] size_t texture_count() const { return textures_.size(); }

  void draw(Gpu& gpu, pl_tex target) const;
  /// Runs it as a compute shader, in work groups of that size. The body leaves its results in `results[0]` and on, one
  /// for each target. It also runs for the pixels by which the last groups overhang the targets.
  void compute(Gpu& gpu, const std::vector<pl_tex>& targets, Size group) const;

 private:
  /// Returns the shader, with `body` in place of the pass's own, and with `images` bound for writing.
  pl_shader shader_for(Gpu& gpu, const std::string& body, const std::vector<pl_tex>& images, Size group) const;
  /// Returns the function's name.
  std::string include(Function function);
  std::string bind(pl_tex texture, bool filtered);

  static std::string argument(const Glsl& code) { return code.text; }
  static std::string argument(bool value) { return value ? "true" : "false"; }
  static std::string argument(int value) { return std::to_string(value); }
  static std::string argument(Fixed pair) { return fmt::format("ivec2({}, {})", pair.x, pair.y); }
  static std::string argument(Constant<float> number) { return fmt::format("{:.8e}", number.value); }
  static std::string argument(const Constant<Affine>& transform);
  std::string argument(Count count) { return uniform(PL_VAR_SINT, std::array{count.value}); }
  std::string argument(Whole whole) { return uniform(PL_VAR_SINT, std::array{whole.size.width, whole.size.height}); }
  std::string argument(float value) { return argument(std::array{value}); }
  std::string argument(Size size) {
    return argument(std::array{static_cast<float>(size.width), static_cast<float>(size.height)});
  }
  std::string argument(Rgb c) { return argument(std::array{c.r, c.g, c.b}); }
  std::string argument(const Affine& transform);
  template <size_t Length>
  std::string argument(const std::array<float, Length>& values) {
    return uniform(PL_VAR_FLOAT, values);
  }
  std::string argument(pl_tex texture) { return bind(texture, false); }
  std::string argument(Filtered filtered) { return bind(filtered.texture, true); }

  struct Uniform {
    pl_var_type type;
    int length;
    std::array<uint32_t, 4> words;
  };
  template <typename T, size_t Length>
  std::string uniform(pl_var_type type, const std::array<T, Length>& values) {
    static_assert(Length <= 4 && sizeof(T) == sizeof(uint32_t));
    std::memcpy(uniforms_.emplace_back(Uniform{type, Length}).words.data(), values.data(), sizeof(values));
    return fmt::format("uniform_{}", uniforms_.size() - 1);
  }

  std::string header_;
  std::string body_;
  std::set<std::string> included_;
  std::vector<std::pair<pl_tex, bool>> textures_;
  std::vector<Uniform> uniforms_;
};

}  // namespace smashpost::vulkan
