#pragma once

#include "frame/frame_view.h"
#include "net/network.h"

namespace smashpost::screen {

/// What a picture of the game shows.
enum class ScreenKind {
  kMatch,    ///< It has Smash's HUD.
  kScene,    ///< A stage with no HUD: a pause, a finish zoom, or play with the HUD hidden.
  kUnsure,   ///< It could be a scene, or not.
  kBlank,    ///< It is nearly all black.
  kOther,    ///< It is no scene, and may not be the game at all: a camera, a wipe or a desktop.
  kMenu,     ///< A menu, character select, or a loading or versus screen.
  kVictory,  ///< A victory screen or the results.
};

/// Says whether it is surely one of Smash's own screens that are no part of a match.
constexpr bool is_menu(ScreenKind kind) { return kind >= ScreenKind::kMenu; }

/// A picture's rough colours, for telling a cut.
class Thumbnail {
 public:
  Thumbnail() = default;
  explicit Thumbnail(const FrameView& picture);

  /// The mean difference of the two, from 0 to 1.
  [[nodiscard]] float distance_to(const Thumbnail& other) const;
  /// Says whether the two have much the same colours, wherever those lie, as two views of one stage do.
  [[nodiscard]] bool has_colours_of(const Thumbnail& other) const;
  [[nodiscard]] bool is_black() const;

  /// A distance above this between neighbouring frames is a cut, or a flash.
  static constexpr float kCut = 0.11F;
  /// A distance below this over a good part of a second is a picture that hardly moves.
  static constexpr float kCalm = 0.05F;

 private:
  static constexpr Size kCells{12, 8};
  /// RGB in bytes, since a scan keeps thousands.
  std::array<uint8_t, size_t{3} * kCells.width * kCells.height> values_{};
};

/// Tells a scene from a menu or a camera in a picture that has no HUD, with a small network.
class ScreenClassifier {
 public:
  ScreenClassifier();
  ScreenKind kind_of(const FrameView& picture, const Thumbnail& thumbnail);

 private:
  net::Workspace workspace_;
};

}  // namespace smashpost::screen
