#include "screen/hud_tracker.h"

#include "screen/mask.h"
#include "screen/timeline.h"

namespace smashpost::screen {
namespace {

bool is_tag(const Piece& piece) { return piece.kind == PieceKind::kTag; }

bool is_same_piece(const Piece& a, const Piece& b) {
  return a.kind == b.kind && std::abs(a.place.x - b.place.x) < 30 && std::abs(a.place.y - b.place.y) < 30;
}

}  // namespace

void HudTracker::forget() {
  locator_.forget();
  time_.reset();
}

const Sighting& HudTracker::follow(const FrameView& frame, double time, const std::optional<Rectangle>& known) {
  const auto crosses = [&](double grid) {
    return std::floor((time + kTimeSlack) / grid) != std::floor((time_.value_or(0) + kTimeSlack) / grid);
  };
  const bool follows = time_ && time > *time_ && known == known_ && frame.format == format_;
  const bool on_grid = !follows || crosses(kGrid);
  const bool closely = crosses(kGrid / 4);
  std::erase_if(remembered_, [&](const Remembered& one) { return !follows || time - one.time >= kHold - kTimeSlack; });
  time_ = time;
  known_ = known;
  format_ = frame.format;
  watched_ = false;
  if (on_grid || sighting_.hud.empty() || !track(frame.part(sighting_.game), closely)) search(frame, on_grid);
  return sighting_;
}

std::vector<Patch> HudTracker::graphics_in(const FrameView& frame) {
  const FrameView picture = frame.part(sighting_.game);
  if (!is_readable(picture.format.size)) return {};
  if (!watched_) graphics_.watch(picture, true);
  watched_ = true;
  return graphics_.cut_out(picture, !sighting_.hud.empty());
}

void HudTracker::search(const FrameView& frame, bool on_grid) {
  const Rectangle earlier = sighting_.game;
  sighting_ = locator_.look(frame, known_, GameHudFinder::Wanted::kMasks);
  const FrameView picture = frame.part(sighting_.game);
  std::vector<Piece>& pieces = sighting_.hud.pieces;
  const auto is_remembered = [&](const Piece& piece) {
    return std::ranges::any_of(remembered_, [&](const Remembered& one) { return is_same_piece(one.piece, piece); });
  };
  const auto is_new_panel = [&](const Piece& piece) {
    return piece.kind == PieceKind::kPanel && !is_remembered(piece);
  };
  if (sighting_.game != earlier) {
    remembered_.clear();
    watched_ = false;
  }
  const std::vector<Piece> found = on_grid ? pieces : std::vector<Piece>();
  // Panels in other places are those of another match.
  if (std::ranges::none_of(pieces, is_new_panel)) hold_hidden_panels(picture);
  for (const Piece& piece : found) {
    if (is_tag(piece) || piece.presence < kSurePresence) continue;
    std::erase_if(remembered_, [&](const Remembered& one) { return is_same_piece(one.piece, piece); });
    remembered_.push_back({piece, time_.value_or(0)});
  }
  refuted_.clear();
  take_imprints(picture);
}

void HudTracker::hold_hidden_panels(const FrameView& picture) {
  std::vector<Piece>& pieces = sighting_.hud.pieces;
  const auto own_of = [&](const Piece& piece) {
    return std::ranges::find_if(pieces, [&](const Piece& other) { return is_same_piece(piece, other); });
  };
  for (const auto& [earlier, time] : remembered_) {
    if (own_of(earlier) != pieces.end()) continue;
    Piece piece = earlier;
    locator_.finder().cut_out(picture, piece, GameHudFinder::Wanted::kMasks, 0);
    if (piece.presence > 0) pieces.push_back(std::move(piece));
  }
  // In a finish zoom or a pause the whole HUD goes at once. While any of it shows, the rest is only covered.
  if (std::ranges::none_of(pieces, [](const Piece& one) { return !is_tag(one) && one.presence >= kSurePresence; }))
    return;
  for (const auto& [earlier, time] : remembered_) {
    if (earlier.kind != PieceKind::kPanel) continue;
    if (const auto own = own_of(earlier); own == pieces.end()) {
      pieces.emplace_back(earlier).presence = 0;
    } else if (own->presence < kSurePresence) {
      add_patch(own->mask, earlier.mask, earlier.box.x - own->box.x, earlier.box.y - own->box.y);
    }
  }
}

void HudTracker::take_imprints(const FrameView& picture) {
  imprints_.clear();
  for (const Piece& piece : sighting_.hud.pieces)
    imprints_.push_back(piece.presence >= kSurePresence || is_tag(piece) ? Imprint(picture, piece) : Imprint());
}

bool HudTracker::track(const FrameView& picture, bool closely) {
  watched_ = true;
  if (graphics_.watch(picture, closely)) return false;
  std::vector<Piece>& pieces = sighting_.hud.pieces;
  const Size size = picture.format.size;
  const auto track_piece = [&](Piece& piece, Imprint& imprint, int worker) {
    if (is_tag(piece)) {
      const Imprint::Shift shift = imprint.search(picture, piece.box);
      piece.box = {piece.box.x + shift.x, piece.box.y + shift.y, piece.box.size};
      piece.place.x += static_cast<float>(shift.x * kGameSize.width) / static_cast<float>(size.width);
      piece.place.y += static_cast<float>(shift.y * kGameSize.height) / static_cast<float>(size.height);
      if (shift.is_sure) return;
    } else if (piece.kind == PieceKind::kPanel && imprint.is_unchanged(picture, piece.box)) {
      return;
    }
    locator_.finder().cut_out(picture, piece, GameHudFinder::Wanted::kMasks, worker);
    // The timer changes in every frame.
    if (piece.kind != PieceKind::kTimer) imprint = Imprint(picture, piece);
  };
  locator_.finder().threads().run(static_cast<int>(pieces.size()),
                                  [&](int index, int worker) { track_piece(pieces[index], imprints_[index], worker); });
  const auto is_doubted = [](const Piece& piece) {
    return !is_tag(piece) && piece.presence < (piece.kind == PieceKind::kPanel ? kSurePresence : 0);
  };
  if (std::ranges::any_of(pieces, is_doubted)) return false;
  look_for_new_tags(picture, std::ranges::any_of(pieces, [](const Piece& piece) { return piece.presence <= 0; }));
  return true;
}

void HudTracker::look_for_new_tags(const FrameView& picture, bool lost_one) {
  std::vector<Piece>& pieces = sighting_.hud.pieces;
  const auto is_explained = [&](Point place) {
    const auto is_near = [&](Point other) {
      return std::abs(other.x - place.x) < 150 && std::abs(other.y - place.y) < 110;
    };
    return std::ranges::any_of(refuted_, is_near) || std::ranges::any_of(pieces, is_near, &Piece::place);
  };
  const std::vector<Point> likely = graphics_.likely_tags();
  if (!lost_one && std::ranges::all_of(likely, is_explained)) return;
  for (size_t i = pieces.size(); i-- > 0;) {
    if (!is_tag(pieces[i]) && pieces[i].presence > 0) continue;
    pieces.erase(pieces.begin() + static_cast<ptrdiff_t>(i));
    imprints_.erase(imprints_.begin() + static_cast<ptrdiff_t>(i));
  }
  for (Piece& tag : locator_.finder().find_tags(picture, sighting_.hud)) {
    imprints_.emplace_back(picture, tag);
    pieces.push_back(std::move(tag));
  }
  for (const Point place : likely) {
    if (!is_explained(place)) refuted_.push_back(place);
  }
}

}  // namespace smashpost::screen
