#include "screen/screen.h"

#include "base/error.h"
#include "base/text.h"

namespace smashpost::screen {

Setup::Setup(const ScreenSettings& settings, const std::string& pack, FileCache& files, const Log& log)
    : settings(settings), fixed(settings.hud, files, log) {
  if (!settings.timeline.empty())
    timeline = *files.get<Timeline>({settings.timeline}, "", [&] { return Timeline::load(settings.timeline); });
  if (timeline && timeline->empty()) timeline.reset();  // It says nothing, so the recording is scanned.
  if (!pack.empty()) this->pack.emplace(pack, settings.stage_form);
}

View View::cropped(const Rectangle& area) const {
  View part = *this;
  part.game = Rectangle{game.x - area.x, game.y - area.y, game.size}.inside(area.size);
  if (part.game.size == game.size) return part;
  part.graded = graded && !part.game.empty();
  if (!hud || !part.graded) return part;
  Mask kept(part.game.size);
  add_patch(kept, hud->pixels(), game.x - area.x - part.game.x, game.y - area.y - part.game.y);
  part.hud = std::make_shared<const HudMask>(std::move(kept));
  return part;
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
  if (executor != executor_) tracker_.reset();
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
  live_.reset();
  live_stage_ = {};
  if (tracker_) tracker_->forget();
}

const Timeline* Screen::timeline() const {
  const std::optional<Timeline>& given = survey_->timeline ? survey_->timeline : setup_->timeline;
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

View Screen::look(const FrameView& frame, SourceTime when, const Format& output, Search search) {
  const double time = seconds_of(when);
  const Size size = frame.format.size;
  View view{.game = {0, 0, size}};
  const Timeline* matches = timeline();
  const Match* match = matches != nullptr ? matches->at(time) : nullptr;
  if (match == nullptr && matches != nullptr && !matches->empty()) return {.graded = false, .game = view.game};
  if (match != nullptr) view.match = *match;
  const std::optional<Rectangle> known = known_game(match, frame.format);
  const Sighting unsought{whole_blocks_of(known.value_or(view.game), frame.format)};
  const bool finds_game = search >= Search::kGame;
  if (finds_game && !tracker_) tracker_.emplace(executor_);
  const Sighting& sighting = finds_game ? tracker_->follow(frame, time, known) : unsought;
  const FrameView picture = frame.part(sighting.game);
  double this_match = match != nullptr ? match->start : 0;
  bool is_play = match != nullptr || !sighting.hud.empty();
  if (finds_game && matches == nullptr) {
    if (!live_) live_.emplace();
    if (!live_->is_graded(picture, sighting.hud, time)) return {.graded = false, .game = view.game};
    this_match = live_->count();
    is_play = is_play || live_->count() > 0;
  }
  if (this_match != learning_for_) {
    learning_for_ = this_match;
    learner_.reset();
    live_stage_ = {};
  }
  if (setup_->pack && !choose_lut(picture, time, view)) return {.graded = false, .game = view.game};
  view.game = output.size == size ? whole_blocks_of(sighting.game, output) : sighting.game;
  if (search == Search::kOverlays) follow_overlay(picture, time, sighting.hud);
  view.hud = steady_mask({size, view.game, output.layout});
  const std::vector<Patch> graphics = finds_game && is_play ? tracker_->graphics_in(frame) : std::vector<Patch>();
  if (sighting.hud.empty() && graphics.empty()) return view;
  composer_.start(view.game.size, view.hud);
  const auto add = [&](const auto& one) {
    composer_.add(one.mask, one.box.x + sighting.game.x - view.game.x, one.box.y + sighting.game.y - view.game.y);
  };
  std::ranges::for_each(sighting.hud.pieces, add);
  std::ranges::for_each(graphics, add);
  view.hud = composer_.finish();
  return view;
}

bool Screen::choose_lut(const FrameView& picture, double time, View& view) {
  const StagePack& pack = setup_->pack.value();
  Match& match = view.match ? *view.match : view.match.emplace();
  if (!match.lut.empty()) return true;
  if (!setup_->settings.stage.empty()) match.stage = setup_->settings.stage;
  // A survey has looked for each stage already, and has told the user what came of that.
  if (!survey_->timeline) {
    const std::optional<std::string> stage = match.stage.empty() ? live_stage_.add(picture, time) : match.stage;
    if (!stage) return false;
    match.stage = *stage;
    if (const std::string cause = pack.why_left(match.stage); !cause.empty()) {
      log_.warn("{} is left as it was, since {}",
                timeline() != nullptr ? "the match at " + clock_time(match.start)
                                      : fmt::format("match {}", std::max(learning_for_, 1.0)),
                cause);
    }
  }
  match.lut = pack.lut_for(match.stage);
  return !match.lut.empty();
}

void Screen::follow_overlay(const FrameView& picture, double time, const GameHud& hud) {
  std::shared_ptr<const Overlay> own;
  if (const auto& overlays = survey_->overlays) {
    for (const TimedOverlay& timed : *overlays) {
      if (time + kTimeSlack >= timed.start && time + kTimeSlack < timed.end) own = timed.overlay;
    }
  } else {
    if (!learner_) learner_.emplace(setup_->settings.hud.overlay);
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
