#pragma once

#include "step/backend.h"

namespace smashpost {

/// Returns a back end that runs `inner` on a thread of its own, so that the caller can analyse the next frame while
/// this one is recorded, copied and waited for. A frame's failure is thrown when it is finished. If the system gives no
/// more threads, it returns `inner` itself.
std::unique_ptr<Backend> on_own_thread(std::unique_ptr<Backend> inner);

}  // namespace smashpost
