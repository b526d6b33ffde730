#pragma once

#include "base/log.h"
#include "plan/lut_slots.h"
#include "plan/plan.h"

namespace smashpost {

/// Turns settings into plans. It reads every file they name when it is made, so a bad one fails before any frame.
class Planner {
 public:
  Planner(Settings settings, Log log);

  [[nodiscard]] const Settings& settings() const { return settings_; }
  /// The mask for `-hud auto`, of any size; empty for none.
  void set_hud(Mask mask) { hud_image_ = std::move(mask); }
  [[nodiscard]] const Mask& hud() const { return hud_image_; }

  [[nodiscard]] Plan plan(const Format& input, const Format& output);

 private:
  void add_light_steps(Plan& plan) const;
  void add_tone_step(Plan& plan) const;
  void add_display_steps(Plan& plan) const;
  [[nodiscard]] std::shared_ptr<const Mask> hud_for(const Plan& plan);

  Settings settings_;
  Log log_;
  LutSlots luts_;
  Mask hud_image_;
};

}  // namespace smashpost
