#pragma once

#include <algorithm>

namespace smashpost {

/// What a step needs of the frames round the one that it works on. The engine keeps those frames and finds their
/// motion.
///
/// A moment is a picture together with the frames that repeat it. A neighbour never lies across a cut.
struct Window {
  int before = 0;       ///< How many earlier moments it reads, as they came in.
  int after = 0;        ///< How many later ones.
  int lookahead = 0;    ///< How many frames may be held back to find those later moments.
  bool motion = false;  ///< It reads Frame::motion. Any neighbour needs this too.
  /// For a step with a history of its own: a frame's share in it fades to under a code within so many frames, or within
  /// so many seconds.
  int fading_frames = 0;
  double fading_seconds = 0;

  bool operator==(const Window&) const = default;

  [[nodiscard]] bool reads_neighbours() const { return before > 0 || after > 0; }
  /// Whether a frame's result depends on any other frame.
  [[nodiscard]] bool is_temporal() const { return *this != Window(); }

  /// The least window that serves both.
  [[nodiscard]] Window with(const Window& other) const {
    return {std::max(before, other.before),
            std::max(after, other.after),
            std::max(lookahead, other.lookahead),
            motion || other.motion,
            std::max(fading_frames, other.fading_frames),
            std::max(fading_seconds, other.fading_seconds)};
  }
};

}  // namespace smashpost
