#pragma once

#include <string>
#include <vector>

#include "options/option.h"

namespace smashpost {

struct Rectangle {
  int x = 0;
  int y = 0;
  Size size;
  bool operator==(const Rectangle&) const = default;
};

/// At most one of the fields is set.
struct HudSettings {
  std::string mask;
  std::vector<Rectangle> rectangles;
  bool automatic = false;

  bool operator==(const HudSettings&) const = default;
  Option option();
};

}  // namespace smashpost
