#include "screen/imprint.h"

#include <climits>
#include "screen/brightness.h"

namespace smashpost::screen {

Imprint::Imprint(const FrameView& picture, const Piece& piece) {
  constexpr Rectangle kDamage{150, 82, {150, 66}};
  constexpr Rectangle kOnes{250, 95, {30, 40}};
  constexpr size_t kTagSpots = 64;
  if (piece.mask.empty()) return;
  const bool is_panel = piece.kind == PieceKind::kPanel;
  // After a KO a panel has no digits for a while, and nothing would show that they have come back.
  if (is_panel && piece.kept_share(kOnes) < 0.3F) return;
  const Rectangle area = is_panel ? piece.part(kDamage) : Rectangle{0, 0, piece.box.size};
  const int step = std::max(picture.format.size.width / (piece.kind == PieceKind::kTag ? 1280 : 480), 1);
  const int rim = (picture.format.size.width + 959) / 960;
  const Brightness brightness(picture);
  const auto is_solid = [&](int x, int y) { return piece.mask.clamped(x, y) > 230; };
  for (int y = area.y; y < area.bottom(); y += step) {
    for (int x = area.x; x < area.right(); x += step) {
      // A panel's rim is mixed with the scene. A tag's letters are too thin to spare theirs.
      if (!is_solid(x, y) || (is_panel && !(is_solid(x - rim, y - rim) && is_solid(x + rim, y + rim) &&
                                            is_solid(x - rim, y + rim) && is_solid(x + rim, y - rim))))
        continue;
      spots_.push_back({static_cast<int16_t>(x), static_cast<int16_t>(y),
                        static_cast<int16_t>(brightness(piece.box.x + x, piece.box.y + y))});
    }
  }
  if (piece.kind != PieceKind::kTag || spots_.empty()) return;
  // The golden ratio spreads the first few over the whole tag, so that a wrong place is given up soon.
  std::vector<Spot> chosen;
  for (size_t i = 0; i < kTagSpots; ++i) chosen.push_back(spots_[(i * 40503 % 65536) * spots_.size() / 65536]);
  spots_ = std::move(chosen);
}

bool Imprint::is_unchanged(const FrameView& picture, const Rectangle& box) const {
  constexpr int kNoise = 40;
  const Brightness brightness(picture);
  const auto changed = std::ranges::count_if(spots_, [&](const Spot& spot) {
    return std::abs(brightness(box.x + spot.x, box.y + spot.y) - spot.brightness) > kNoise;
  });
  return changed * 30 < std::ssize(spots_);
}

Imprint::Shift Imprint::search(const FrameView& picture, const Rectangle& box) const {
  constexpr int kReach = 16;      // It looks this many steps each way, and a step is a pixel of 360p.
  constexpr int kSureError = 13;  // This is the mean for each spot, in codes.
  const Brightness brightness(picture);
  Shift best;
  int least = INT_MAX;
  const auto consider = [&](int x, int y) {
    int error = 0;
    for (auto spot = spots_.begin(); spot != spots_.end() && error < least; ++spot)
      error += std::abs(brightness(box.x + x + spot->x, box.y + y + spot->y) - spot->brightness);
    if (error >= least) return;
    least = error;
    best = {x, y};
  };
  const auto look_round = [&](Shift middle, int reach, int step) {
    consider(middle.x, middle.y);
    for (int y = -reach; y <= reach; ++y) {
      for (int x = -reach; x <= reach; ++x) consider(middle.x + x * step, middle.y + y * step);
    }
  };
  const int step = std::max(picture.format.size.width / 640, 1);
  look_round(best, 2, step);
  look_round(best, kReach, step);
  look_round(best, step - 1, 1);
  best.is_sure = least < kSureError * std::ssize(spots_);
  return best;
}

}  // namespace smashpost::screen
