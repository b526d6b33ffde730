#pragma once

#include <array>
#include <cmath>
#include <memory>

#include "base/image.h"

namespace smashpost {

/// In pixels of the frame: x to the right, y down.
struct Offset {
  float x = 0;
  float y = 0;
};

constexpr Offset operator+(Offset a, Offset b) { return {a.x + b.x, a.y + b.y}; }
constexpr Offset operator-(Offset a, Offset b) { return {a.x - b.x, a.y - b.y}; }
constexpr Offset operator*(Offset a, Offset b) { return {a.x * b.x, a.y * b.y}; }
constexpr Offset operator/(Offset a, Offset b) { return {a.x / b.x, a.y / b.y}; }
constexpr Offset operator*(Offset a, float k) { return {a.x * k, a.y * k}; }
constexpr float dot(Offset a, Offset b) { return a.x * b.x + a.y * b.y; }
inline float length(Offset a) { return std::sqrt(dot(a, a)); }

/// The motion of the picture as a whole. The pixel at (x, y) was at (x, y) + at(x, y) in the frame before.
struct CameraMotion {
  std::array<float, 3> dx{};  ///< Times x, y and 1.
  std::array<float, 3> dy{};

  [[nodiscard]] Offset at(float x, float y) const {
    return {dx[0] * x + dx[1] * y + dx[2], dy[0] * x + dy[1] * y + dy[2]};
  }
};

namespace motion {
struct Comparison;
}

/// How a frame relates to the last frame that was not a repeat.
struct Motion {
  enum class Kind {
    kCut,     ///< It shares nothing with it: a first frame, a scene cut, a change of size.
    kRepeat,  ///< It shows the same moment again, and is no new sample.
    kMoved,
  };
  struct Cell {
    Offset offset;         ///< To where it was in the frame before, with the jitter removed.
    float confidence = 0;  ///< 0 to 1: how well the motion explains the picture here.
    float unused = 0;      ///< Makes a cell one RGBA texel.
  };

  /// Stretched over the frame.
  using Field = std::shared_ptr<const Image<Cell>>;
  static Field still() { return std::make_shared<Image<Cell>>(Size{1, 1}); }

  Kind kind = Kind::kCut;
  Field field = still();
  Field onward = still();  ///< The other way: from the frame before to this one.
  Offset jitter;           ///< How far this frame's picture is moved from its true place.
  int frames_spanned = 1;  ///< More than 1 after repeats.
  bool paused = false;     ///< It has repeated for so long that nothing is moving.
  /// The pictures that the field was found from. Only the dense flow of a recording has them.
  std::shared_ptr<const motion::Comparison> comparison;
};

}  // namespace smashpost
