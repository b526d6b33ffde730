#include "screen/stream_layout.h"

#include <span>

namespace smashpost::screen {
namespace {

/// Where the game's picture is along one axis, in the same units as a Piece's place.
struct Extent {
  float start;
  float scale;
  float doubt;  ///< As a share of the picture's length.
};

Extent across_from(const std::vector<Piece>& panels, const Piece* timer, float rough_scale) {
  const float first = panels.front().place.x;
  const float last = panels.back().place.x;
  const auto between = [](float from, float own_from, float to, float own_to) {
    const float scale = (to - from) / (own_to - own_from);
    return Extent{from - own_from * scale, scale, 0.012F * kGameSize.width / (own_to - own_from)};
  };
  for (const std::span<const float> places :
       {std::span<const float>(kTwoPanels), std::span<const float>(kFourPanels)}) {
    if (panels.size() < 2 || panels.size() > places.size()) continue;
    const Extent extent = between(first, places[0], last, places[panels.size() - 1]);
    if (std::abs(std::log(extent.scale / rough_scale)) > 0.15F) continue;
    return timer != nullptr ? between(first, places[0], timer->place.x, kTimerPlace.x) : extent;
  }
  // Any other number of panels is centred.
  const float middle = (kFourPanels.front() + kFourPanels.back()) / 2;
  if (timer != nullptr && panels.size() > 2) return between((first + last) / 2, middle, timer->place.x, kTimerPlace.x);
  return {(first + last) / 2 - middle * rough_scale, rough_scale, 0.08F};
}

/// The left, top, right and bottom edges, and how far off each may be.
std::array<std::pair<float, float>, 4> expected_edges(const GameHud& hud, const Rectangle& area) {
  std::vector<Piece> panels;
  const Piece* timer = nullptr;
  Point rough;
  float row = 0;
  for (const Piece& piece : hud.pieces) {
    if (piece.kind == PieceKind::kTimer) timer = &piece;
    if (piece.kind != PieceKind::kPanel) continue;
    panels.push_back({piece.kind, piece.place});
    const auto share = 1 / static_cast<float>(hud.players());
    rough = {rough.x + piece.scale.x * share, rough.y + piece.scale.y * share};
    row += piece.place.y * share;
  }
  std::sort(panels.begin(), panels.end(), [](const Piece& a, const Piece& b) { return a.place.x < b.place.x; });
  const Extent across = across_from(panels, timer, rough.x);
  const bool stretched = std::abs(std::log(rough.x / rough.y)) > 0.08F;
  float scale = stretched ? rough.y * across.scale / rough.x : across.scale;
  if (timer != nullptr) scale = (row - timer->place.y) / (kPanelRow - kTimerPlace.y);
  const Extent down{row - kPanelRow * scale, scale, timer != nullptr ? 0.02F : across.doubt + 0.03F};
  const auto edge = [](const Extent& extent, float end, int origin, int length) {
    const float pixels = extent.scale * static_cast<float>(length);
    return std::pair(static_cast<float>(origin) + extent.start * static_cast<float>(length) + end * pixels,
                     extent.doubt * pixels + 2);
  };
  const Extent x{across.start / kGameSize.width, across.scale, across.doubt};
  const Extent y{down.start / kGameSize.height, down.scale, down.doubt};
  return {edge(x, 0, area.x, area.size.width), edge(y, 0, area.y, area.size.height),
          edge(x, 1, area.x, area.size.width), edge({y.start, y.scale, 0.02F}, 1, area.y, area.size.height)};
}

}  // namespace

void StreamLayout::add(const FrameView& frame, const GameHud& hud, const Rectangle& area) {
  const auto expected = expected_edges(hud, area);
  bool moved = frames_ == 0 || size_ != frame.format.size;
  for (int side = 0; side < 4; ++side) {
    const auto [place, doubt] = expected[side];
    moved = moved || std::abs(place - edges_[side].expected) > doubt + edges_[side].doubt;
  }
  if (moved) {
    *this = {};
    size_ = frame.format.size;
    for (int side = 0; side < 4; ++side) {
      const auto [place, doubt] = expected[side];
      const int first = std::max(static_cast<int>(place - doubt), 1);
      const int end = std::min(static_cast<int>(place + doubt) + 1, side % 2 == 0 ? size_.width : size_.height);
      edges_[side] = {place, doubt, first, std::vector<float>(std::max(end - first, 0))};
    }
  }
  if (frames_ >= kEnoughFrames) return;
  ++frames_;
  for (int side = 0; side < 4; ++side) measure(frame, side);
}

void StreamLayout::measure(const FrameView& frame, int side) {
  constexpr int kSamples = 96;
  constexpr float kClearStep = 0.12F;  // A greater one counts no more, so that a short strong edge cannot win.
  const bool upright = side % 2 == 0;
  const float from = edges_[upright ? 1 : 0].expected;
  const float to = edges_[upright ? 3 : 2].expected;
  const Affine to_rgb = frame.format.codes_to_rgb();
  Edge& edge = edges_[side];
  for (int i = 0; i < kSamples && !edge.steps.empty(); ++i) {
    const int along = std::clamp(static_cast<int>(std::lerp(from, to, (static_cast<float>(i) + 0.5F) / kSamples)), 0,
                                 (upright ? size_.height : size_.width) - 1);
    const auto colour = [&](int line) { return to_rgb(upright ? frame.codes(line, along) : frame.codes(along, line)); };
    Rgb before = colour(edge.first - 1);
    for (int line = 0; line < std::ssize(edge.steps); ++line) {
      const Rgb own = colour(edge.first + line);
      const Rgb step = own - std::exchange(before, own);
      const float size = std::abs(luma(step)) + std::max(max_channel(step), -min_channel(step)) / 2;
      edge.steps[line] += (size < kClearStep ? size / kClearStep : 1) / kSamples;
    }
  }
}

std::optional<Rectangle> StreamLayout::game() const {
  std::array<int, 4> places{};
  int seen = 0;
  for (int side = 0; side < 4 && frames_ > 0; ++side) {
    const Edge& edge = edges_[side];
    const int length = side % 2 == 0 ? size_.width : size_.height;
    const int limit = side < 2 ? 0 : length;
    // Where the picture may reach the frame's own edge, only a very clear line is believed in its place.
    const bool at_limit = std::abs(edge.expected - static_cast<float>(limit)) < edge.doubt;
    places[side] = at_limit ? limit : std::clamp(static_cast<int>(std::lround(edge.expected)), 0, length);
    const float least = at_limit ? 0.8F : 0.4F;
    float best = 0;
    for (int line = 0; line < std::ssize(edge.steps); ++line) {
      const float strength = edge.steps[line] / static_cast<float>(frames_);
      // The two sides of a thin frame round the game are equally clear, and the nearer one is the game's.
      const float score =
          strength - 0.3F * std::abs(static_cast<float>(edge.first + line) - edge.expected) / edge.doubt;
      if (strength < least || score <= best) continue;
      best = score;
      places[side] = edge.first + line;
    }
    seen += best > 0 && !at_limit ? 1 : 0;
  }
  const Rectangle found = Rectangle::between(places[0], places[1], places[2], places[3]);
  if (seen < 2 || found.empty()) return std::nullopt;
  return found;
}

}  // namespace smashpost::screen
