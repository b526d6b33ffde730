#pragma once

#include <memory>
#include <optional>

#include "screen/screen.h"

namespace smashpost {

/// One frame for the engine, with all that goes with it.
struct Input {
  FrameView picture;
  double time = 0;                   ///< Seconds of the output.
  std::optional<FrameView> vectors;  ///< The engine's motion vectors for this frame; see `-motion`.
  std::optional<FrameView> depth;
  double duration = 1.0 / 60;  ///< Seconds, at the stream's stated rate.
  double source_offset = 0;    ///< Added to `time`, it gives the time in the source, which timelines and noise go by.
  int64_t number = 0;  ///< Its place among the source's frames, where that is known. It sets the phase of the jitter.
  /// Keeps the three frames' pixels. The retimer needs it, and it spares the effects a copy.
  std::shared_ptr<const void> owner;

  /// For the caller. A frame from the retimer has that of the source's frame which it shows, or is nearest to.
  std::shared_ptr<const void> origin;

  // The retimer sets these.
  std::optional<screen::View> view;
  int64_t slot = 0;        ///< Its place among the output's frames, counted from the retimer's origin.
  float vector_scale = 1;  ///< See motion::Vectors.
};

}  // namespace smashpost
