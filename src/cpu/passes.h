#pragma once

#include <span>

#include "cpu/kernel.h"
#include "cpu/table_cache.h"

// The ways to take a plan's input to its output through some of its steps. The first two give null where they do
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
  /// False, with nothing changed, if the steps differ in more than their values.
  virtual bool adjust(Steps steps) = 0;
};

/// Colour effects alone, folded into a table from codes to codes.
CodeKernelPtr table_pass(const PassSetup& setup, Steps steps);
/// The same around one effect that adds light. Only the pixels that it lights leave the table.
CodeKernelPtr lit_table_pass(const PassSetup& setup, Steps steps);
/// Colour effects alone, while their values change with every frame. A table would never repay its making, so this
/// works out only the colours that the frame has, and most of those once. The result is the table's, code for code.
bool suits_colour_memo(const PassSetup& setup, Steps steps);
std::unique_ptr<AdjustablePass> colour_memo_pass(const PassSetup& setup, Steps steps);
/// Any steps, on float rows.
std::unique_ptr<AdjustablePass> float_pass(const PassSetup& setup, Steps steps);

}  // namespace smashpost::cpu
