#pragma once

#include "base/executor.h"
#include "engine/trial/frames.h"
#include "vulkan/vulkan_backend.h"

// Runs one plan on a GPU and on the CPU, with frames as large as time allows.

namespace smashpost::trial {

/// How the frames come to a back end, which decides how fast a GPU can be.
enum class Feed {
  kOneAtATime,  ///< Each lies in a host's own memory, and is waited for.
  kStream,      ///< They lie in mapped memory, and several are under way at once.
  kStill,       ///< There is only one.
};

struct RaceSetup {
  Executor executor;
  Feed feed = Feed::kStream;
  /// Each back end is timed for about this long. With 0, their pictures are only compared.
  std::chrono::duration<double> timed_for{};
  vulkan::Deadline deadline = vulkan::Deadline::max();
};

struct RaceResult {
  Sizes sizes;             ///< These are less than was asked for where a frame would take too long.
  double gpu_seconds = 0;  ///< This is for each frame, and so is the next.
  double cpu_seconds = 0;
  /// Whether the two drew the same picture, but for the CPU's approximations. A fault may show only in a large frame.
  bool agree = true;
};

/// Throws a DeviceError if the GPU fails, and OutOfTime if the deadline would pass.
RaceResult race(const std::shared_ptr<vulkan::Gpu>& gpu, const Replan& replan, const Sizes& sizes,
                const RaceSetup& setup);

}  // namespace smashpost::trial
