#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "frame/frame_view.h"
#include "options/option.h"
#include "screen/timeline.h"

namespace smashpost {

inline bool operator==(const Assignment& a, const Assignment& b) { return a.name == b.name && a.value == b.value; }

}  // namespace smashpost

// What the window asks of the player's thread, and what it gets back.

namespace smashpost::studio {

/// Four bytes a pixel: blue, green, red and one that is unused.
using Pixels = std::shared_ptr<const OwnedFrame>;

struct Scene {
  std::string input;
  std::vector<Assignment> look;
  std::vector<Assignment> compared;    ///< The look to compare with. It is empty for the original.
  std::vector<Assignment> thumbnails;  ///< One for each LUT.
  std::optional<Timeline> scanned;
  bool compares = false;  ///< Whether `Picture::before` is needed during play too.
  bool shows_mask = false;
  int saves = 0;  ///< It goes up whenever a file that it names is saved again.

  bool operator==(const Scene&) const = default;
};

struct Picture {
  Pixels before;  ///< It may be null during play.
  Pixels after;
  Pixels masked;  ///< `after`, with what is left untouched tinted. It is null unless the scene asks for it.
  Size input_size;
  double time = 0;
  double length = 0;  ///< Of the input, in seconds. It is 0 for a screenshot.
  double rate = 60;
};

struct Showing {
  Picture picture;
  std::map<std::string, Pixels> thumbnails;  ///< By the LUT's path.
  std::string problem;                       ///< Why the picture is not the one that the scene asks for.
  bool playing = false;
};

}  // namespace smashpost::studio
