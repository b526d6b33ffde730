#pragma once

#include <optional>

#include "backend/backend.h"
#include "cpu/bloom.h"
#include "cpu/code_table.h"
#include "cpu/row_io.h"

namespace smashpost::cpu {

/// Runs a plan on 8-bit frames with one table lookup a pixel, never leaving the frame's own colour model.
///
/// Bloom on a render source goes through the same table: the stage LUT clamps its input at white, so a pixel with
/// light added can be written as another 8-bit pixel and looked up in its place.
class TablePath {
 public:
  static bool takes(const Plan& plan);

  TablePath(const Plan& plan, ThreadPool& pool);
  void run(const FrameJob& job);

 private:
  void process_row(const FrameJob& job, int y, int32_t* entries, Scratch& scratch);

  Affine to_rgb_;
  Affine to_input_codes_;
  Bands bands_;
  HudRows hud_;
  RowWriter writer_;
  CodeTable table_;
  std::optional<Bloom> bloom_;
};

}  // namespace smashpost::cpu
