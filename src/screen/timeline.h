#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/image.h"

namespace smashpost {

/// Added to a frame's time before it is compared with another, since either may have been rounded to the millisecond.
inline constexpr double kTimeSlack = 0.0006;

/// A part of a recording that is graded.
struct Match {
  double start = 0;  ///< In seconds of the source. The frame at `end` is the first one after it.
  double end = 0;
  std::string lut;  ///< Takes the place of `-lut` and `-lut-at`. Empty for none.
  std::string baked_lut;
  std::optional<Rectangle> game;  ///< The game's picture, where that is not the whole frame.
  int players = 0;                ///< 0 when it is not known.
  std::string stage;              ///< The stage's folder in the game. It is empty when that is not known.

  bool operator==(const Match&) const = default;
};

/// What is graded in a recording. All the rest is left as it was, unless it lists nothing at all.
struct Timeline {
  std::vector<Match> matches;  ///< In order, and numbered from 1 for the user.
  std::vector<Match> scenes;   ///< Play with the HUD hidden, which is graded but has no number.
  /// Where a recording has no match, these are its menus, which show that it is not to be graded whole.
  std::vector<Match> menus;

  bool operator==(const Timeline&) const = default;

  /// Reads a file that is in the format of docs/matches.md. Errors name the file and the line.
  static Timeline load(const std::string& path);
  [[nodiscard]] std::string as_json() const;

  [[nodiscard]] bool empty() const { return matches.empty() && scenes.empty() && menus.empty(); }
  /// The matches and the scenes.
  [[nodiscard]] std::vector<const Match*> stretches() const;
  /// The files that they name.
  [[nodiscard]] std::vector<std::string> luts() const;
  /// Null for a frame that is in none of them.
  [[nodiscard]] const Match* at(double time) const;
  /// Returns a moment of the first match at which play is under way, if the recording does not start in a match.
  [[nodiscard]] std::optional<double> first_play() const;
  /// How many of the seconds from `from` to `until` are left as they were.
  [[nodiscard]] double seconds_left_alone(double from, double until) const;
};

}  // namespace smashpost
