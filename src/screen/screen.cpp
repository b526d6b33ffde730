#include "screen/screen.h"

#include "base/error.h"

namespace smashpost::screen {

Setup::Setup(const ScreenSettings& settings, FileCache& files, const Log& log)
    : settings(settings), fixed(settings.hud, files, log) {
  if (!settings.timeline.empty())
    timeline = *files.get<Timeline>({settings.timeline}, "", [&] { return Timeline::load(settings.timeline, log); });
}

Mask View::whole_mask(Size frame) const {
  Mask mask(frame, 255);
  for (int y = game.y; y < game.bottom() && graded && !game.empty(); ++y)
    std::fill_n(&mask.at(game.x, y), game.size.width, 0);
  if (hud) add_patch(mask, hud->pixels(), game.x, game.y);
  return mask;
}

Screen::Screen(std::shared_ptr<const Setup> setup, Executor executor, Log log)
    : setup_(std::move(setup)), executor_(std::move(executor)), log_(std::move(log)) {}

void Screen::change(std::shared_ptr<const Setup> setup, const Executor& executor) {
  if (executor != executor_) locator_.reset();
  executor_ = executor;
  if (setup->settings != setup_->settings) {
    forget();
    learner_.reset();
    overlay_.reset();
  }
  if (setup->settings != setup_->settings || setup->fixed != setup_->fixed) steady_geometry_.reset();
  setup_ = std::move(setup);
}

void Screen::forget() {
  live_ = {};
  if (locator_) locator_->forget();
}

const Timeline* Screen::timeline() const {
  const std::optional<Timeline>& given = setup_->timeline ? setup_->timeline : survey_->timeline;
  return given ? &*given : nullptr;
}

std::optional<Rectangle> Screen::known_game(const Match* match, const Format& frame) const {
  const bool given = setup_->settings.game.has_value();
  const std::optional<Rectangle> asked = given || match == nullptr ? setup_->settings.game : match->game;
  if (!asked) return std::nullopt;
  const Rectangle inside = asked->inside(frame.size);
  const auto name = [&] { return (given ? "-game " : setup_->settings.timeline + ": the game at ") + as_text(*asked); };
  if (std::min(inside.size.width, inside.size.height) < 4 && inside.size != frame.size)
    throw Error("{}: this rectangle covers next to nothing of the {}x{} frame", name(), frame.size.width,
                frame.size.height);
  if (inside != *asked)
    log_.warn("{}: this rectangle reaches outside the {}x{} frame", name(), frame.size.width, frame.size.height);
  return inside;
}

View Screen::look(const FrameView& frame, SourceTime when, const Format& output, bool finds_game) {
  const double time = seconds_of(when);
  const Size size = frame.format.size;
  View view{.game = {0, 0, size}};
  const Timeline* matches = timeline();
  const Match* match = matches != nullptr ? matches->at(time) : nullptr;
  if (match == nullptr && matches != nullptr && !matches->empty()) return {.graded = false, .game = view.game};
  if (match != nullptr) view.match = *match;
  const std::optional<Rectangle> known = known_game(match, frame.format);
  Sighting sighting{whole_blocks_of(known.value_or(view.game), frame.format)};
  if (finds_game) {
    if (!locator_) locator_.emplace(executor_);
    sighting = locator_->look(frame, known, GameHudFinder::Wanted::kMasks);
    if (matches == nullptr && !live_.is_graded(frame.part(sighting.game), !sighting.hud.empty(), time)) {
      if (live_.is_between_matches(time)) learner_.reset();
      return {.graded = false, .game = view.game};
    }
  }
  view.game = output.size == size ? whole_blocks_of(sighting.game, output) : sighting.game;
  view.players = sighting.hud.players();
  if (setup_->settings.hud.overlay) follow_overlay(frame.part(sighting.game), time, match, sighting.hud);
  view.hud = steady_mask({size, view.game, output.layout});
  if (sighting.hud.empty()) return view;
  Mask mask = view.hud ? view.hud->pixels() : Mask(view.game.size);
  for (const Piece& piece : sighting.hud.pieces)
    add_patch(mask, piece.mask, piece.box.x + sighting.game.x - view.game.x,
              piece.box.y + sighting.game.y - view.game.y);
  view.hud = std::make_shared<HudMask>(std::move(mask));
  return view;
}

void Screen::follow_overlay(const FrameView& picture, double time, const Match* match, const GameHud& hud) {
  std::shared_ptr<const Overlay> own;
  if (const auto& overlays = survey_->overlays) {
    for (const TimedOverlay& timed : *overlays) {
      if (time + kTimeSlack >= timed.start && time + kTimeSlack < timed.end) own = timed.overlay;
    }
  } else {
    const double start = match != nullptr ? match->start : 0;
    if (std::exchange(learning_for_, start) != start || !learner_) learner_.emplace();
    own = learner_->add(picture, time, hud, log_);
  }
  std::vector<bool> parts = own ? own->parts_in(picture) : std::vector<bool>();
  if (own != overlay_ || parts != overlay_parts_) steady_geometry_.reset();
  overlay_ = std::move(own);
  overlay_parts_ = std::move(parts);
}

const SharedMask& Screen::steady_mask(const Geometry& geometry) {
  if (std::exchange(steady_geometry_, geometry) == geometry) return steady_;
  if (setup_->fixed.empty() && !overlay_) return steady_ = nullptr;
  Mask mask(geometry.game.size);
  if (!setup_->fixed.empty())
    add_patch(mask, setup_->fixed.for_frame(geometry.frame), -geometry.game.x, -geometry.game.y);
  if (overlay_) add_patch(mask, scale_mask(overlay_->mask(overlay_parts_), mask.size()), 0, 0);
  grow_to_chroma_blocks(mask, *geometry.output);
  return steady_ = std::make_shared<HudMask>(std::move(mask));
}

}  // namespace smashpost::screen
