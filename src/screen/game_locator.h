#pragma once

#include <optional>

#include "screen/stream_layout.h"

namespace smashpost::screen {

/// The game's picture within a frame, and the HUD within that picture.
struct Sighting {
  Rectangle game;
  GameHud hud;
};

/// Finds where the game is as the frames come: the whole frame, inside black borders, or inside a stream's layout. It
/// keeps to what it has found while the frames agree, so the answer holds through a dark or HUD-less moment.
class GameLocator {
 public:
  explicit GameLocator(const Executor& executor) : finder_(executor) {}

  /// `known` is where the game is, if that has been settled elsewhere.
  Sighting look(const FrameView& frame, const std::optional<Rectangle>& known, GameHudFinder::Wanted wanted);
  void forget();
  GameHudFinder& finder() { return finder_; }

 private:
  Sighting look_in(const FrameView& frame, const Rectangle& area, GameHudFinder::Wanted wanted);
  std::optional<Sighting> look_in_layout(const FrameView& frame, GameHudFinder::Wanted wanted);
  std::optional<Sighting> look_in_borders(const FrameView& frame, GameHudFinder::Wanted wanted);

  GameHudFinder finder_;
  Size size_;
  std::optional<Rectangle> bordered_;
  std::optional<Rectangle> laid_out_;
  StreamLayout layout_;
};

}  // namespace smashpost::screen
