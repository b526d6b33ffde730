#pragma once

#include <string>
#include <vector>

#include "lut/image_layout.h"
#include "options/option.h"

namespace smashpost {

struct LutCue {
  double time = 0;
  std::string file;  ///< Takes the place of `-lut`. Empty for none.
};

/// For the undo, the log LUT, the final pass and the display LUT.
struct LutSettings {
  std::string any;  ///< Goes to the slot of its kind.
  std::string stage;
  std::string display;
  std::string log;
  std::string baked;
  std::vector<LutCue> cues;
  double fade = 0;  ///< Seconds.
  ImageReading reading;
  Interpolation interpolation = Interpolation::kTetrahedral;
  float strength = 1;

  std::vector<Option> options();
};

}  // namespace smashpost
