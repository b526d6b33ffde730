#pragma once

#include "studio/session.h"
#include "studio/window.h"

namespace smashpost::studio {

/// A control for each processing option, made from the one option table. The common ones come first.
void draw_controls(Session& session, Window& window);

}  // namespace smashpost::studio
