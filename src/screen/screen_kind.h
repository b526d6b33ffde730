#pragma once

#include "frame/frame_view.h"
#include "net/network.h"

namespace smashpost::screen {

/// What a picture of the game shows.
enum class ScreenKind {
  kMatch,    ///< It has Smash's HUD.
  kScene,    ///< A stage with no HUD: a pause, a finish zoom, or play with the HUD hidden.
  kUnsure,   ///< It could be a scene or a menu.
  kBlank,    ///< It is nearly all black.
  kMenu,     ///< A menu, character select, or a loading or versus screen.
  kVictory,  ///< A victory screen or the results.
};

/// Whether it is surely no part of a match.
constexpr bool is_menu(ScreenKind kind) { return kind >= ScreenKind::kMenu; }

/// A picture's rough colours, for telling a cut.
class Thumbnail {
 public:
  Thumbnail() = default;
  explicit Thumbnail(const FrameView& picture);

  /// The mean difference of the two, from 0 to 1.
  [[nodiscard]] float distance_to(const Thumbnail& other) const;
  [[nodiscard]] bool is_black() const;

  /// A distance above this between neighbouring frames is a cut, or a flash.
  static constexpr float kCut = 0.11F;

 private:
  static constexpr Size kCells{12, 8};
  /// RGB in bytes, since a scan keeps thousands.
  std::array<uint8_t, size_t{3} * kCells.width * kCells.height> values_{};
};

/// Tells a scene from a menu in a picture that has no HUD, with a small network.
class ScreenClassifier {
 public:
  ScreenClassifier();
  ScreenKind kind_of(const FrameView& picture, const Thumbnail& thumbnail);

 private:
  net::Workspace workspace_;
};

}  // namespace smashpost::screen
