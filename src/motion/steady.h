#pragma once

#include "motion/motion.h"

namespace smashpost::motion {

/// A field of optical flow that is safe to blur along. It is smooth, and it shrinks to nothing where the flow explains
/// the picture badly or disagrees with the flow around it, as it does in sparks and smoke.
Motion::Field steadied(const Motion::Field& field);

}  // namespace smashpost::motion
