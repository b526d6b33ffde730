#pragma once

#include "step/plan.h"

// The changes that the planner makes to a plan once each effect has added its step.

namespace smashpost {

/// Removes an undo that is followed at once by a final pass with the very LUT that it undid. Together they would change
/// nothing but for the error of the inverse, which can be several codes.
void cancel_undo_and_final_pass(Plan& plan);
/// Removes a display LUT that has no table in it at this time, as after `-lut-at TIME=off`.
void drop_empty_display_lut(Plan& plan);
/// Puts a conversion wherever a step gives another Space than the next one takes.
void insert_conversions(Plan& plan);

}  // namespace smashpost
