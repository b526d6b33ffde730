#pragma once

#include <span>

#include "cpu/kernel.h"

// The ways to take a plan's input to its output through some of its steps. Each but the last gives null where it does
// not apply.

namespace smashpost::cpu {

using Steps = std::span<const Step>;

/// Colour effects alone, folded into a table from codes to codes.
CodeKernelPtr table_pass(const Plan& plan, Steps steps, Workers& workers);
/// The same around one effect that adds light. Only the pixels that it lights leave the table.
CodeKernelPtr lit_table_pass(const Plan& plan, Steps steps, Workers& workers);
/// Any steps, on float rows.
CodeKernelPtr float_pass(const Plan& plan, Steps steps, Workers& workers);

}  // namespace smashpost::cpu
