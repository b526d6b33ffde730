#pragma once

#include <optional>

#include "cpu/row_chain.h"
#include "cpu/row_io.h"
#include "screen/rows.h"

namespace smashpost::cpu {

/// Puts back what no effect may touch: the HUD, and alpha.
class Kept {
 public:
  /// The plan must outlive it.
  Kept(const Plan& plan, Workers& workers);

  void start(const Frame& frame);
  /// Once the frame's output has these rows.
  void restore(const Frame& frame, int first, int end, int worker);

  /// Writes the whole of a frame with no effect at all. It is only brought to the output's size and format.
  void pass_through(const FrameView& input, const FrameView& output);

 private:
  void start_colour(const Frame& frame);
  void restore_alpha(const Frame& frame, int y, int worker);
  /// Draws the input's rows of one chroma row into `to`, which has the output's format.
  void convert(int y, int count, int worker, const FrameView& to);
  void blend(const FrameView& kept, const FrameView& output, int y, int count, int worker);

  const Plan& plan_;
  Workers& workers_;
  Format format_;
  RowWriter writer_;
  HudRows hud_;
  std::optional<RowChain> colour_;  ///< The input at the output's size, where the two formats differ.
  std::optional<RowChain> alpha_;
  std::optional<OwnedFrame> converted_;
  std::vector<Rows> rows_;
  std::vector<Rows> spare_;
  Mask chroma_shares_;  ///< A row for each thread.
};

}  // namespace smashpost::cpu
