#pragma once

#include <memory>
#include <optional>

#include "screen/fixed_mask.h"
#include "screen/hud_tracker.h"
#include "screen/live_matches.h"
#include "screen/mask_composer.h"
#include "screen/overlay/learner.h"
#include "screen/stage/live_stage.h"
#include "screen/stage/pack.h"
#include "screen/survey.h"
#include "screen/view.h"
#include "time/time.h"

namespace smashpost::screen {

/// The screen's settings, with the files that they name read.
struct Setup {
  /// `pack` is the folder of a mod pack, or is empty.
  Setup(const ScreenSettings& settings, const std::string& pack, FileCache& files, const Log& log);

  ScreenSettings settings;
  FixedMask fixed;
  std::optional<Timeline> timeline;
  std::optional<StagePack> pack;
};

/// What is looked for in the frames. Each of these includes those before it.
enum class Search { kNothing, kGame, kOverlays };

/// Says which part of each frame is the scene. It remembers what the frames so far have shown.
class Screen {
 public:
  Screen(std::shared_ptr<const Setup> setup, Executor executor, Log log);

  /// What it has learnt is kept, unless the settings differ.
  void change(std::shared_ptr<const Setup> setup, const Executor& executor);
  /// The survey's timeline takes the place of one that the settings name, which it must therefore start from.
  void set_survey(std::shared_ptr<const Survey> survey) { survey_ = std::move(survey); }
  /// Forgets the frames so far, as after a seek.
  void forget();

  View look(const FrameView& frame, SourceTime when, const Format& output, Search search);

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
  /// Gives the view's match its LUT from the pack. Returns false if it gets none.
  bool choose_lut(const FrameView& picture, double time, View& view);
  void follow_overlay(const FrameView& picture, double time, const GameHud& hud);
  const SharedMask& steady_mask(const Geometry& geometry);

  std::shared_ptr<const Setup> setup_;
  Executor executor_;
  Log log_;
  std::shared_ptr<const Survey> survey_ = std::make_shared<Survey>();
  // These are made when they are first needed.
  std::optional<HudTracker> tracker_;
  std::optional<LiveMatches> live_;
  std::optional<OverlayLearner> learner_;
  LiveStage live_stage_;
  double learning_for_ = 0;  ///< The start, or else the number, of the match that those two are for.
  std::shared_ptr<const Overlay> overlay_;
  std::vector<bool> overlay_parts_;  ///< Which of its parts the last frame had.
  MaskComposer composer_;
  std::optional<Geometry> steady_geometry_;
  SharedMask steady_;  ///< The fixed mask and the overlay together.
};

}  // namespace smashpost::screen
