#pragma once

#include "backend/backend.h"
#include "cpu/code_table.h"
#include "cpu/row_io.h"

namespace smashpost::cpu {

/// Runs a pointwise plan on 10-bit YUV, by interpolating a table that has a node at every fourth code.
class DeepPath {
 public:
  static bool takes(const Plan& plan);

  DeepPath(const Plan& plan, ThreadPool& pool);
  void run(const FrameJob& job);

 private:
  void process_row(const FrameJob& job, int y, const Row& row, Scratch& scratch);

  float unit_;  ///< An entry's step, in the output's codes.
  Bands bands_;
  HudRows hud_;
  RowReader reader_;
  RowWriter writer_;
  CodeTable table_;
};

}  // namespace smashpost::cpu
