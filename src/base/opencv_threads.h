#pragma once

namespace smashpost {

/// Has OpenCV run its loops on a ThreadPool. Call it before using OpenCV. Its own threads come from TBB, which ends the
/// process when one cannot be made.
void give_opencv_threads();

}  // namespace smashpost
