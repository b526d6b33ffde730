#pragma once

#include "backend/plan.h"
#include "base/log.h"
#include "plan/lut_slots.h"

namespace smashpost {

/// Turns settings into plans. It reads every file they name when it is made, so a bad one fails before any frame.
class Planner {
 public:
  Planner(Settings settings, const Log& log);

  [[nodiscard]] const Settings& settings() const { return settings_; }
  /// The mask for `-hud auto`, of any size; empty for none.
  void set_hud(Mask mask) {
    hud_image_ = std::move(mask);
    hud_.reset();
  }
  [[nodiscard]] const Mask& hud() const { return hud_image_; }
  [[nodiscard]] Size output_size(Size input) const;

  /// For the frame at `time`, in seconds, and for the others in the plan's period.
  [[nodiscard]] Plan plan(const Format& input, const Format& output, double time);

  /// As plan(), from sRGB to float sRGB, for a frame that is only supposed: with no HUD, and no warning.
  [[nodiscard]] Plan sketch() const;

 private:
  void add_steps(Plan& plan, double time, const Log& log) const;
  [[nodiscard]] std::shared_ptr<const Mask> hud_for(const Plan& plan);

  Settings settings_;
  Log log_;
  LutSlots luts_;
  ByType files_;
  Mask hud_image_;
  std::shared_ptr<const Mask> hud_;  ///< The last one made, for output in `hud_layout_`.
  const Layout* hud_layout_ = nullptr;
};

}  // namespace smashpost
