#pragma once

#include <deque>
#include <optional>

#include "cpu/kept.h"
#include "cpu/passes.h"

namespace smashpost::cpu {

/// Runs a plan as passes over strips of rows, from what its steps declare.
///
/// One pass takes the input's format to the output's, through a table if it can and through float rows if not. Steps
/// that can work on 8-bit YUV do so: the last ones after that pass, and before it the first, and one that only moves
/// pixels. A pass that reads no neighbours takes each strip straight from the pass before, while it is in the cache.
class Pipeline {
 public:
  Pipeline(Plan plan, Workers& workers);

  [[nodiscard]] const Plan& plan() const { return plan_; }
  /// Takes a plan of the same shape. Only the kernels whose values have changed are made anew.
  void adjust(const Plan& plan);
  void run(const Frame& frame);

 private:
  /// Values that have held for this many frames count as steady, unless they have lately paused and moved on.
  static constexpr int kSettled = 2;

  /// About how many frames it takes for a table to repay its making.
  static constexpr int kFramesToRepay = 10;

  struct Pass {
    CodeKernelPtr kernel;
    bool follows = false;  ///< It needs only the same strip of the pass before.
    bool in_place = false;
    Format format;  ///< Of its result.
    std::vector<Step> steps;
    bool converts = false;              ///< It is the one that takes the input's format to the output's.
    const FrameView* target = nullptr;  ///< Null for the frame's output.
  };

  /// Returns whether the values are on the move.
  bool note_change();
  /// Makes the passes, from those in `earlier_` where they serve.
  void arrange(bool fleeting);
  std::optional<Pass> on_codes(const Step& step, const Format& format);
  Pass conversion(const std::vector<Step>& steps, bool fleeting);
  void assign_targets();

  Plan plan_;
  Workers& workers_;
  TableCache cache_;
  std::deque<Pass> passes_;
  std::deque<Pass> earlier_;
  std::deque<OwnedFrame> between_;
  Kept kept_;
  bool fleeting_ = false;  ///< The conversion is one for values that change with each frame.
  int frames_since_change_ = kFramesToRepay;
  int patience_ = kSettled;  ///< How many frames the values must hold before they get the full table.
  int frames_since_mix_table_ = kFramesToRepay;
};

}  // namespace smashpost::cpu
