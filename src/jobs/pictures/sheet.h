#pragma once

#include <string>

#include "base/image.h"
#include "color/rgb.h"

namespace smashpost::pictures {

struct Point {
  float x = 0;
  float y = 0;
};

/// A picture to draw diagrams on, in display values.
class Sheet {
 public:
  explicit Sheet(Size size);

  /// Scales `picture` into the rectangle. An enlarged one keeps its pixels square.
  void paste(const Image<Rgb>& picture, Point corner, Size size);
  void line(Point from, Point to, Rgb colour, int width = 1);
  void dot(Point centre, float radius, Rgb colour);
  /// ASCII only.
  void label(Point baseline, const std::string& text);
  [[nodiscard]] std::string png();

 private:
  Image<std::array<uint8_t, 3>> pixels_;
};

}  // namespace smashpost::pictures
