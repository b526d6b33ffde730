#pragma once

#include <optional>
#include <string>
#include <vector>

#include "options/option.h"

namespace smashpost {

/// What `-hud` asks to be left untouched. Any of the forms may be joined.
struct HudSettings {
  bool given = false;    ///< Without the option, `game` holds for a stage LUT on gameplay.
  bool game = false;     ///< Smash's own HUD, the menus, and all that is round the game's picture.
  bool overlay = false;  ///< What stays put while the scene moves. `auto` is this and `game`.
  std::vector<std::string> masks;
  std::vector<Rectangle> rectangles;

  bool operator==(const HudSettings&) const = default;
  /// A bad rectangle is a UsageError. An empty `text` is the same as leaving the option out.
  static HudSettings parse(const std::string& text);
  /// As parse() takes it.
  [[nodiscard]] std::string text() const;
};

/// Which part of the screen is the scene, and when.
struct ScreenSettings {
  HudSettings hud;
  std::optional<Rectangle> game;  ///< The game's picture within the frame. Empty means that it is to be found.
  std::string timeline;

  bool operator==(const ScreenSettings&) const = default;
  std::vector<Option> options();
};

/// A value of `-hud`, with each mask's path put through `change`.
std::string with_mask_paths(const std::string& text, const Option::PathChange& change);
/// `X,Y,W,H`.
std::string as_text(const Rectangle& area);

}  // namespace smashpost
