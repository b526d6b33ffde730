#pragma once

#include <span>

#include "cpu/kernel.h"
#include "cpu/table_cache.h"

// The ways to take a plan's input to its output through some of its steps. Each but the last gives null where it does
// not apply.

namespace smashpost::cpu {

using Steps = std::span<const Step>;

/// What a pass is made from. The plan, the workers and the cache outlive it.
struct PassSetup {
  const Plan& plan;
  Workers& workers;
  TableCache& cache;
  bool fleeting = false;  ///< The steps' values are changing from frame to frame.
};

/// A pass that can take new values for its steps, and keep its buffers.
class AdjustablePass : public CodeKernel {
 public:
  /// False, with nothing changed, if the steps differ in more than it can follow.
  virtual bool adjust(Steps steps) = 0;
};

/// Colour effects alone, folded into a table from codes to codes.
CodeKernelPtr table_pass(const PassSetup& setup, Steps steps);
/// The same around one effect that adds light. Only the pixels that it lights leave the table.
CodeKernelPtr lit_table_pass(const PassSetup& setup, Steps steps);
/// Colour effects that end with a mix of LUTs, where only that mix's weights have changed since `earlier`, as in a
/// fade. A table of results would last one frame. This one holds the two ends of the fade, and blends them for each
/// frame.
std::unique_ptr<AdjustablePass> moving_mix_pass(const PassSetup& setup, Steps steps, Steps earlier);
/// Any steps, on float rows.
std::unique_ptr<AdjustablePass> float_pass(const PassSetup& setup, Steps steps);

}  // namespace smashpost::cpu
