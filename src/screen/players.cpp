#include "screen/players.h"

namespace smashpost::screen {
namespace {

/// The areas are in pixels of a panel of the usual size, as in samples/hud_drawing.py.
Player read_player(const FrameView& picture, const Piece& panel) {
  constexpr int kMostIcons = 5;
  Rectangle face = panel.part({75, 92, {72, 72}});
  face = whole_blocks_of(Rectangle{panel.box.x + face.x, panel.box.y + face.y, face.size}.inside(picture.format.size),
                         picture.format);
  Player player{face.empty() ? Thumbnail() : Thumbnail(picture.part(face))};
  if (panel.kept_share({250, 95, {30, 40}}) > 0.5F) {
    const float tens = panel.kept_share({202, 95, {24, 40}});
    if (tens < 0.12F) player.damage = Player::Damage::kFresh;
    if (tens > 0.4F) player.damage = Player::Damage::kHurt;
  }
  while (player.stocks < kMostIcons && panel.kept_share({127 + 26 * player.stocks, 205, {10, 10}}) > 0.5F)
    ++player.stocks;
  return player;
}

}  // namespace

Players read_players(const FrameView& picture, const GameHud& hud) {
  std::vector<const Piece*> panels;
  for (const Piece& piece : hud.pieces) {
    if (piece.kind == PieceKind::kPanel) panels.push_back(&piece);
  }
  std::ranges::sort(panels, {}, [](const Piece* panel) { return panel->place.x; });
  Players players;
  for (const Piece* panel : panels) players.push_back(read_player(picture, *panel));
  return players;
}

bool has_restarted(const Players& before, const Players& after) {
  const auto count_of = [](const Players& players, Player::Damage damage) {
    return std::ranges::count(players, damage, &Player::damage);
  };
  if (after.size() < 2 || before.size() > after.size() || count_of(after, Player::Damage::kFresh) < std::ssize(after))
    return false;
  int gained = 0;
  for (size_t i = 0; i < before.size() && before.size() == after.size(); ++i) {
    if (after[i].stocks < before[i].stocks) return false;  // KOs have cleared the damage.
    gained += after[i].stocks > before[i].stocks ? 1 : 0;
  }
  return gained + count_of(before, Player::Damage::kHurt) >= 2;
}

int new_faces(const Players& before, const Players& after) {
  constexpr float kAnotherFace = 0.16F;
  if (before.size() != after.size()) return static_cast<int>(after.size());
  int count = 0;
  for (size_t i = 0; i < after.size(); ++i) count += after[i].face.distance_to(before[i].face) > kAnotherFace ? 1 : 0;
  return count;
}

}  // namespace smashpost::screen
