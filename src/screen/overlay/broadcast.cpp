#include "screen/overlay/broadcast.h"

#include <fmt/core.h>

#include "screen/overlay/frames.h"
#include "screen/overlay/parts.h"
#include "screen/overlay/regions.h"
#include "screen/small_picture.h"

namespace smashpost::screen {
namespace {

/// This is so coarse that the camera must move by about a hundredth of the picture to change it.
cv::Mat1s detail_of(const cv::Mat3b& picture) {
  cv::Mat grey;
  cv::cvtColor(picture, grey, cv::COLOR_RGB2GRAY);
  cv::resize(grey, grey, {320, 180});
  cv::pyrDown(grey, grey);
  cv::Mat1s detail;
  cv::Laplacian(grey, detail, CV_16S);
  return detail;
}

/// Says whether the detail has moved over most of the picture, and not only where the fighters are.
bool has_scene_changed(const cv::Mat1s& before, const cv::Mat1s& after) {
  constexpr int kCell = 10;
  constexpr double kFlat = 2 * 4 * 4 * kCell * kCell;
  int textured = 0;
  int changed = 0;
  for (int y = 0; y < after.rows; y += kCell) {
    for (int x = 0; x < after.cols; x += kCell) {
      const cv::Rect cell(x, y, kCell, kCell);
      const double energy = cv::norm(before(cell), cv::NORM_L2SQR) + cv::norm(after(cell), cv::NORM_L2SQR);
      textured += energy > kFlat ? 1 : 0;
      changed += energy > kFlat && cv::norm(before(cell), after(cell), cv::NORM_L2SQR) > 0.5 * energy ? 1 : 0;
    }
  }
  return changed * 5 > static_cast<int>(after.total()) / (kCell * kCell) && changed > 0.55 * textured;
}

}  // namespace

void BroadcastFinder::add(const FrameView& picture, const std::function<GameHud()>& hud, const Executor* threads) {
  constexpr int kWidest = 1280;
  constexpr int kEnoughHuds = 3;
  const Size size = picture.format.size;
  if (size != size_) *this = {};
  size_ = size;
  if (pairs() >= kEnoughPairs || !is_readable(size)) return;
  const cv::Mat3b small = small_picture(picture, shrunk(size, (size.width + kWidest - 1) / kWidest), threads);
  const cv::Mat1s detail = detail_of(small);
  // The camera often comes back to the same view.
  if (!std::ranges::all_of(views_, [&](const cv::Mat1s& view) { return has_scene_changed(view, detail); })) return;
  views_.push_back(detail);
  outline_.add(small);
  if (game_hud_.empty()) game_hud_ = cv::Mat1b::zeros(small.size());
  if (huds_ < kEnoughHuds || pairs() % 4 == 0) note(hud());
}

void BroadcastFinder::note(const GameHud& hud) {
  huds_ += hud.empty() ? 0 : 1;
  for (const Piece& piece : hud.pieces) {
    if (piece.kind == PieceKind::kTag) continue;
    Rectangle box = rescaled(piece.box, size_, {game_hud_.cols, game_hud_.rows});
    // A scoreboard may come right up to the timer's digits, which leave the top left of their box empty.
    if (piece.kind == PieceKind::kTimer)
      box = Rectangle::between(box.x + box.size.width / 6, box.y + box.size.height / 6, box.right(), box.bottom());
    cv::rectangle(game_hud_, {box.x, box.y, box.size.width, box.size.height}, 255, cv::FILLED);
  }
}

bool BroadcastFinder::has_steady_detail() const {
  if (game_hud_.empty()) return true;
  // The smallest part that keep_sure_parts() accepts has twice this many pixels of edges each way, close together.
  const int fewest = game_hud_.rows / 30;
  const int side = game_hud_.rows / 3;
  cv::Mat1b both(game_hud_.size(), 255);
  for (int axis = 0; axis < 2; ++axis) {
    cv::Mat1w near;
    cv::boxFilter((outline_.steady_steps(axis) & ~game_hud_) & 1, near, CV_16U, {side, side}, {-1, -1}, false);
    both &= near >= fewest;
  }
  return cv::countNonZero(both) > 0;
}

OverlayFinding BroadcastFinder::nothing(std::string_view cause) {
  return {nullptr, fmt::format("{}, so nothing is masked but Smash's own HUD", cause)};
}

OverlayFinding BroadcastFinder::find() const {
  if (pairs() < kLeastPairs) return nothing("the camera moves too little to tell an overlay from the stage");
  const cv::Mat1b framed = framed_areas(outline_, game_hud_);
  // In fewer views than this, the edges of a busy stage can seem to last by chance.
  const bool has_many_views = pairs() >= kEnoughPairs / 2;
  if (!has_many_views && !has_steady_detail() && cv::countNonZero(framed) == 0) return nothing("no overlay stays put");
  // A horizon makes a faint line that lasts. Where it meets a scoreboard, neither it nor the sky above is to be kept.
  cv::Mat1b shape = outline_.mask(cv::Mat1b(), game_hud_) & outline_.near_clear_steps();
  if (has_many_views) shape |= outline_.watermarks() & ~game_hud_;
  std::vector<Overlay::Part> parts = keep_sure_parts(shape, framed, outline_);
  shape |= with_holes_filled(morph(shape > 127, cv::MORPH_CLOSE, 1), 0.01 * static_cast<double>(shape.total()), false);
  const double share = cv::mean(shape)[0] / 255;
  if (share < 0.0005) return nothing("no overlay stays put");
  if (share > 0.4) return nothing("much of the picture stays put, which may be a still background");
  Mask mask({shape.cols, shape.rows});
  std::copy(shape.begin(), shape.end(), mask.pixels.begin());
  return {std::make_shared<Overlay>(mask, std::move(parts)),
          fmt::format("an overlay covers {:.1f}% of the picture", share * 100)};
}

}  // namespace smashpost::screen
