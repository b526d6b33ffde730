#pragma once

#include <optional>

#include "cpu/row_chain.h"
#include "cpu/row_io.h"
#include "screen/rows.h"

namespace smashpost::cpu {

/// Puts back what no effect may touch: the HUD, and alpha.
class Kept {
 public:
  Kept(const Plan& plan, Workers& workers);

  void start(const FrameJob& job);
  /// Once the job's output has these rows.
  void restore(const FrameJob& job, int first, int end, int worker);

 private:
  void restore_alpha(const FrameJob& job, int y, int worker);
  /// Draws the input's rows of one chroma row into `converted_`.
  void convert(int y, int count, int worker);

  Format format_;
  RowWriter writer_;
  HudRows hud_;
  std::optional<RowChain> colour_;  ///< The input at the output's size, where the two formats differ.
  std::optional<RowChain> alpha_;
  std::optional<OwnedFrame> converted_;
  std::vector<Rows> rows_;
  std::vector<Rows> spare_;
};

}  // namespace smashpost::cpu
