#pragma once

#include <optional>

#include "backend/backend.h"
#include "cpu/bloom.h"
#include "cpu/program.h"
#include "cpu/row_io.h"

namespace smashpost::cpu {

/// Runs a plan on rows of floats. It takes every format.
class FloatPath {
 public:
  FloatPath(const Plan& plan, ThreadPool& pool);
  void run(const FrameJob& job);

 private:
  /// Reads row `y` into `scratch.source[0]`, and puts it into `row` as it is just ahead of the bloom.
  void read_scene(const FrameJob& job, int y, const Row& row, Scratch& scratch);
  void process_row(const FrameJob& job, int y, const Row& row, Scratch& scratch);

  Plan plan_;
  Bands bands_;
  HudRows hud_;
  RowReader reader_;
  RowWriter writer_;
  Program before_bloom_;
  std::optional<Bloom> bloom_;
  Program after_bloom_;
  Program hud_to_output_;  ///< From the input's transfer curve to the output's.
};

}  // namespace smashpost::cpu
