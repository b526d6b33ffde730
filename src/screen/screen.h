#pragma once

#include <memory>
#include <optional>

#include "screen/fixed_mask.h"
#include "screen/game_locator.h"
#include "screen/live_matches.h"
#include "screen/overlay/learner.h"
#include "screen/survey.h"
#include "screen/view.h"
#include "time/time.h"

namespace smashpost::screen {

/// The screen's settings, with the files that they name read.
struct Setup {
  Setup(const ScreenSettings& settings, FileCache& files, const Log& log);

  ScreenSettings settings;
  FixedMask fixed;
  std::optional<Timeline> timeline;
};

/// Says which part of each frame is the scene. It remembers what the frames so far have shown.
class Screen {
 public:
  Screen(std::shared_ptr<const Setup> setup, Executor executor, Log log);

  /// What it has learnt is kept, unless the settings differ.
  void change(std::shared_ptr<const Setup> setup, const Executor& executor);
  /// A timeline that the settings name takes the place of the survey's.
  void set_survey(std::shared_ptr<const Survey> survey) { survey_ = std::move(survey); }
  /// Forgets the frames so far, as after a seek.
  void forget();

  /// `finds_game` says whether to look for Smash's HUD, menus and picture.
  View look(const FrameView& frame, SourceTime when, const Format& output, bool finds_game);

 private:
  /// What `steady_` was made for.
  struct Geometry {
    Size frame;
    Rectangle game;
    const Layout* output = nullptr;
    bool operator==(const Geometry&) const = default;
  };

  [[nodiscard]] const Timeline* timeline() const;
  [[nodiscard]] std::optional<Rectangle> known_game(const Match* match, const Format& frame) const;
  void follow_overlay(const FrameView& picture, double time, const Match* match, const GameHud& hud);
  const SharedMask& steady_mask(const Geometry& geometry);

  std::shared_ptr<const Setup> setup_;
  Executor executor_;
  Log log_;
  std::shared_ptr<const Survey> survey_ = std::make_shared<Survey>();
  std::optional<GameLocator> locator_;  ///< Made when it is first needed.
  LiveMatches live_;
  std::optional<OverlayLearner> learner_;
  double learning_for_ = 0;  ///< The start of the match that `learner_` is for.
  std::shared_ptr<const Overlay> overlay_;
  std::vector<bool> overlay_parts_;  ///< Which of its parts the last frame had.
  std::optional<Geometry> steady_geometry_;
  SharedMask steady_;  ///< The fixed mask and the overlay together.
};

}  // namespace smashpost::screen
