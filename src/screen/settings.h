#pragma once

#include <optional>
#include <string>
#include <vector>

#include <array>
#include "options/option.h"

namespace smashpost {

/// What `-hud` asks to be left untouched. Any of the forms may be joined.
struct HudSettings {
  bool given = false;      ///< Without it, a stage LUT on gameplay leaves what `broadcast` does.
  bool game = false;       ///< Smash's own HUD, the menus, and all that is round the game's picture.
  bool broadcast = false;  ///< The overlays and cameras on a match of Smash. It comes with `game`.
  bool overlay = false;    ///< What stays put while the scene moves. It holds for any game, and comes with `broadcast`.
  std::vector<std::string> masks;
  std::vector<Rectangle> rectangles;

  bool operator==(const HudSettings&) const = default;
  /// A bad rectangle is a UsageError. An empty `text` is the same as leaving the option out.
  static HudSettings parse(const std::string& text);
  /// As parse() takes it.
  [[nodiscard]] std::string text() const;
};

/// The Battlefield and Omega forms of a stage share its `battle` folder.
enum class StageForm { kAuto, kNormal, kBattle };
inline constexpr std::array kStageFormNames{"auto", "normal", "battle"};

/// Which part of the screen is the scene, and when.
struct ScreenSettings {
  HudSettings hud;
  std::optional<Rectangle> game;  ///< The game's picture within the frame. Empty means that it is to be found.
  std::string timeline;
  std::string stage;  ///< The folder of the stage that every match is on. Empty means that each is to be recognised.
  StageForm stage_form = StageForm::kAuto;

  bool operator==(const ScreenSettings&) const = default;
  std::vector<Option> options();
};

/// A value of `-hud`, with each mask's path put through `change`.
std::string with_mask_paths(const std::string& text, const Option::PathChange& change);
/// `X,Y,W,H`.
std::string as_text(const Rectangle& area);

}  // namespace smashpost
