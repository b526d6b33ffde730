#pragma once

#include "motion/motion.h"

namespace smashpost::motion {

/// A field of optical flow that is safe to blur along. It is smooth, and it shrinks to nothing where the flow explains
/// the picture badly or disagrees with the flow around it, as it does in sparks and smoke. It follows the
/// camera wherever nothing clearly moves by itself.
Motion::Field steadied(const Motion& motion);

}  // namespace smashpost::motion
