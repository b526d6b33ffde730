#include "screen/game_locator.h"

#include <bit>

#include "screen/borders.h"

namespace smashpost::screen {

using Wanted = GameHudFinder::Wanted;

void GameLocator::forget() {
  bordered_.reset();
  laid_out_.reset();
  layout_ = {};
}

Sighting GameLocator::look_in(const FrameView& frame, const Rectangle& area, Wanted wanted) {
  const Rectangle game = whole_blocks_of(area, frame.format);
  return {game, finder_.find(frame.part(game), wanted)};
}

Sighting GameLocator::look(const FrameView& frame, const std::optional<Rectangle>& known, Wanted wanted) {
  if (known) return look_in(frame, *known, wanted);
  if (std::exchange(size_, frame.format.size) != frame.format.size) forget();
  if (std::optional<Sighting> sighting = look_in_layout(frame, wanted)) return std::move(*sighting);
  Sighting sighting = look_in_borders(frame, wanted).value_or(Sighting());
  if (sighting.game.empty()) sighting = look_in(frame, {0, 0, size_}, wanted);
  if (sighting.hud.empty() || sighting.hud.fills_picture()) return sighting;
  layout_.add(frame, sighting.hud, sighting.game);
  laid_out_ = layout_.game();
  return laid_out_ ? look_in(frame, *laid_out_, wanted) : sighting;
}

std::optional<Sighting> GameLocator::look_in_layout(const FrameView& frame, Wanted wanted) {
  if (!laid_out_) return std::nullopt;
  Sighting sighting = look_in(frame, *laid_out_, wanted);
  if (!sighting.hud.fills_picture()) {
    // The HUD may only be hidden, or the stream may have changed to another layout.
    const Sighting whole = look_in(frame, {0, 0, size_}, Wanted::kPlaces);
    if (whole.hud.fills_picture()) {
      forget();
      return std::nullopt;
    }
    if (whole.hud.empty()) return sighting;
    layout_.add(frame, whole.hud, whole.game);
  } else if (layout_.frames() < StreamLayout::kEnoughFrames) {
    layout_.add(frame, sighting.hud, sighting.game);
  }
  // Each move restarts the effects that remember frames, so it moves only when the evidence has doubled.
  if (!std::has_single_bit(static_cast<unsigned>(layout_.frames())) || layout_.game() == laid_out_) return sighting;
  laid_out_ = layout_.game();
  return laid_out_ ? std::optional(look_in(frame, *laid_out_, wanted)) : std::nullopt;
}

std::optional<Sighting> GameLocator::look_in_borders(const FrameView& frame, Wanted wanted) {
  if (bordered_ && !is_black_around(frame, *bordered_)) bordered_.reset();
  if (bordered_) {
    Sighting sighting = look_in(frame, *bordered_, wanted);
    if (sighting.hud.empty() || sighting.hud.fills_picture()) return sighting;
  }
  const std::optional<Bordered> found = find_borders(frame);
  if (!found) return bordered_ ? std::optional(look_in(frame, *bordered_, wanted)) : std::nullopt;
  Sighting sighting = look_in(frame, found->picture, wanted);
  if (!found->certain && !sighting.hud.fills_picture())
    return bordered_ ? std::optional(look_in(frame, *bordered_, wanted)) : std::nullopt;
  bordered_ = found->picture;
  return sighting;
}

}  // namespace smashpost::screen
