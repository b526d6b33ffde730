#pragma once

#include <array>

#include "base/image.h"

// Where Smash Ultimate draws its HUD, in pixels of a 1920x1080 picture. samples/hud_drawing.py has the same boxes, and
// the networks were fitted to them.

namespace smashpost::screen {

inline constexpr Size kGameSize{1920, 1080};

struct Point {
  float x = 0;
  float y = 0;
};

enum class PieceKind { kPanel, kTimer, kTag };

/// The box that one kind of piece fits in, and the point of that box which the finder places.
struct PieceBox {
  Size size;
  Point anchor;
};
inline constexpr std::array<PieceBox, 3> kPieceBoxes{
    {{{384, 240}, {192, 120}}, {{288, 96}, {144, 48}}, {{216, 96}, {108, 60}}}};

// The places of those points.
inline constexpr float kPanelRow = 960;
inline constexpr std::array<float, 2> kTwoPanels{549, 1286};
/// Training mode fills these from the left.
inline constexpr std::array<float, 4> kFourPanels{328, 736, 1144, 1551};
inline constexpr Point kTimerPlace{1752, 74};

inline constexpr int kMostPlayers = 8;

}  // namespace smashpost::screen
