#pragma once

#include <string>
#include <vector>

#include "base/file_cache.h"
#include "base/log.h"
#include "config/lut_settings.h"
#include "lut/stage_lut.h"
#include "step/plan.h"

namespace smashpost {

/// The LUT files of a run, loaded and sorted into the stage slot and the display slot along its timeline.
class LutSlots {
 public:
  LutSlots(const LutSettings& settings, FileCache& files, const Log& log);

  [[nodiscard]] bool has_stage_lut() const { return !label(&Cue::stage, "").empty(); }
  /// With no file in the stage slot, a capture keeps the LUT it has, and any other source gets the default one.
  [[nodiscard]] Grades at(double time, bool capture) const;
  /// The times around `time` that have the same grades.
  [[nodiscard]] Period steady_around(double time) const;

 private:
  struct File {
    SharedLut lut;
    std::string name;
  };
  struct Cue {
    double time = 0;
    File stage;
    File display;
  };

  /// `empty` stands in where the slot has no file, and for what `-lut-strength` leaves.
  [[nodiscard]] LutMix mix(File Cue::*slot, double time, const SharedLut& empty) const;
  [[nodiscard]] std::string label(File Cue::*slot, const std::string& empty) const;

  LutSettings settings_;
  File log_lut_;
  BakedLut baked_;
  BakedLut default_;
  std::vector<Cue> cues_;  ///< The first holds from the start.
};

}  // namespace smashpost
