#pragma once

#include <string>

#include "base/log.h"
#include "lut/mix.h"
#include "options/settings.h"

namespace smashpost {

/// The LUT files of a run, loaded and sorted into the stage slot and the display slot.
class LutSlots {
 public:
  /// What one slot does.
  struct Grade {
    LutMix mix;
    std::string label;  ///< Empty when no file is in the slot.
  };

  LutSlots(const LutSettings& settings, const Log& log);

  [[nodiscard]] bool has_stage_lut() const { return stage_.lut != nullptr; }
  /// With no file in the slot, the stage keeps the LUT it has.
  [[nodiscard]] Grade stage() const;
  [[nodiscard]] Grade display() const;

 private:
  struct File {
    SharedLut lut;
    std::string name;
  };

  LutSettings settings_;
  SharedLut base_;
  File stage_;
  File display_;
};

}  // namespace smashpost
