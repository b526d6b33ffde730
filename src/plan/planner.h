#pragma once

#include <map>

#include "base/log.h"
#include "plan/lut_slots.h"
#include "screen/screen.h"
#include "step/plan.h"

namespace smashpost {

/// Turns settings into plans. It loads every file they name when it is made, so a bad one fails before any frame.
/// It never changes, and frames that are waiting share it.
class Planner {
 public:
  /// A match's own LUT and baked LUT. An empty name leaves the settings' one.
  using OwnLuts = std::pair<std::string, std::string>;
  static OwnLuts luts_of(const Match* match) {
    return match != nullptr ? OwnLuts(match->lut, match->baked_lut) : OwnLuts();
  }

  /// A file that `files` holds is not read again, so a planner for a new value costs next to nothing.
  Planner(Settings settings, const Log& log, std::shared_ptr<FileCache> files = std::make_shared<FileCache>());

  [[nodiscard]] const Settings& settings() const { return settings_; }
  [[nodiscard]] const std::shared_ptr<const screen::Setup>& screen() const { return screen_; }
  [[nodiscard]] Size output_size(Size input) const;
  /// Whether Smash's HUD and menus are looked for in such frames: where `-hud` asks, or by default.
  [[nodiscard]] bool finds_game(const Format& input) const;
  [[nodiscard]] screen::Search search_in(const Format& input) const;
  /// Throws a UsageError if the LUT depends on each match's stage, for a caller that has no frames to tell it from.
  void require_one_lut() const;
  [[nodiscard]] bool is_gameplay(const Format& input) const;
  /// Says whether a frame's result depends on the frames before it.
  [[nodiscard]] bool is_temporal() const;
  /// Says whether a row of the result depends on other rows or frames, so that interlaced fields would be mixed.
  [[nodiscard]] bool mixes_rows() const;
  /// Returns how far ahead of a frame a job must start to give it as a whole run would, for a source of that rate.
  [[nodiscard]] Duration warm_up(double rate) const;
  /// The input as the plans take it, which `-source` may change.
  [[nodiscard]] Format as_read(Format input) const;

  /// Returns the plan for the frame at `time`, which also serves the others in the plan's period.
  [[nodiscard]] Plan plan(const Format& input, const Format& output, OutputTime time, const OwnLuts& luts = {}) const;

  /// As plan(), for a frame that is only supposed, and so with no warning.
  [[nodiscard]] Plan supposed(const Format& input, const Format& output, OutputTime time, const OwnLuts& luts) const;
  /// As supposed(), from sRGB to float sRGB.
  [[nodiscard]] Plan sketch() const;

 private:
  void load_luts(const OwnLuts& own);
  [[nodiscard]] bool has_stage_lut() const;
  void add_steps(Plan& plan, double time, const LutSlots& luts, const Log& log) const;

  Settings settings_;
  Log log_;
  std::shared_ptr<FileCache> files_;
  std::shared_ptr<const screen::Setup> screen_;
  std::map<OwnLuts, LutSlots> luts_;
  bool moves_hud_ = false;
};

}  // namespace smashpost
