#include "screen/game_hud.h"

#include <numeric>
#include "screen/area_reader.h"
#include "screen/mask.h"

namespace smashpost::screen {
namespace {

// These are as in tools/fit_hud.py.
constexpr Size kFinderSize{480, 270};
constexpr float kFinderCell = 32;  // In pixels of kGameSize.
constexpr float kFinderBias = -4;

struct HudNetworks {
  net::Network finder{"hud_finder.net"};
  net::Network panel{"hud_panel.net"};
  net::Network timer{"hud_timer.net"};
  net::Network tag{"hud_tag.net"};
};

const HudNetworks& hud_networks() {
  static const HudNetworks kNetworks;
  return kNetworks;
}

float chance_of(float log_odds) { return 1 / (1 + std::exp(-log_odds)); }

/// The cells where the finder is surer of a piece than in those around, strongest first.
std::vector<Piece> peaks_of(const net::Tensor& found, PieceKind kind, float weakest, size_t most) {
  const int channel = static_cast<int>(kind);
  const Size size = found.size();
  const float least = std::log(weakest / (1 - weakest)) - kFinderBias;
  std::vector<Piece> peaks;
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const float own = found.at(x, y, channel);
      bool highest = own > least;
      for (int i = 0; i < 9 && highest; ++i) {
        const int other_x = x + i % 3 - 1;
        const int other_y = y + i / 3 - 1;
        if (i == 4 || other_x < 0 || other_y < 0 || other_x >= size.width || other_y >= size.height) continue;
        highest = i < 4 ? own > found.at(other_x, other_y, channel) : own >= found.at(other_x, other_y, channel);
      }
      if (!highest) continue;
      const auto place = [&](int cell, int offset) {
        return (static_cast<float>(cell) + 0.5F + std::clamp(found.at(x, y, offset), -1.5F, 1.5F)) * kFinderCell;
      };
      const auto scale = [&](int which) { return std::clamp(std::exp(found.at(x, y, which)), 0.4F, 1.25F); };
      peaks.push_back({kind, {place(x, 3), place(y, 4)}, {scale(5), scale(6)}, chance_of(own + kFinderBias)});
    }
  }
  std::stable_sort(peaks.begin(), peaks.end(), [](const Piece& a, const Piece& b) { return a.strength > b.strength; });
  peaks.resize(std::min(peaks.size(), most));
  return peaks;
}

bool has_usual_size(const Piece& piece) { return std::min(piece.scale.x, piece.scale.y) > 0.88F; }

/// Moves a piece that is near one of the game's own places exactly there, so that its box is the same in every frame.
void snap(Piece& piece, Point place) {
  constexpr float kNear = 9;
  if (!has_usual_size(piece) || std::abs(piece.place.x - place.x) > kNear || std::abs(piece.place.y - place.y) > kNear)
    return;
  piece.place = place;
  piece.scale = {1, 1};
  piece.usual = true;
}

/// The likely panels that lie in one row with the likeliest.
std::vector<Piece> likely_panels(const net::Tensor& found) {
  std::vector<Piece> panels;
  for (Piece& panel : peaks_of(found, PieceKind::kPanel, 0.05F, 2 * kMostPlayers)) {
    for (const float x : kTwoPanels) snap(panel, {x, kPanelRow});
    for (const float x : kFourPanels) snap(panel, {x, kPanelRow});
    const auto fits_with = [&](const Piece& other) {
      return std::abs(panel.place.y - other.place.y) < 25 &&
             std::abs(std::log(panel.scale.x / other.scale.x)) < 0.25F &&
             std::abs(panel.place.x - other.place.x) > 250 * other.scale.x;
    };
    const bool strong = panel.strength > (panel.usual ? 0.05F : 0.2F);
    if (strong && panel.place.y > 0.4F * kGameSize.height && std::all_of(panels.begin(), panels.end(), fits_with) &&
        panels.size() < kMostPlayers)
      panels.push_back(panel);
  }
  return panels;
}

/// One panel that both networks are sure of is enough, and so are two that they both accept.
bool proves_hud(const std::vector<Piece>& panels) {
  return !panels.empty() && panels[0].strength > (panels.size() > 1 ? 0.25F : 0.5F) &&
         (panels.size() > 1 || panels[0].presence > 3);
}

std::vector<Piece> likely_timer(const net::Tensor& found, const GameHud& hud) {
  for (Piece& timer : peaks_of(found, PieceKind::kTimer, 0.05F, 2)) {
    snap(timer, kTimerPlace);
    const bool above = timer.place.y < hud.pieces[0].place.y - 700 * hud.pieces[0].scale.y;
    if (timer.usual || (timer.strength > 0.3F && above)) return {timer};
  }
  return {};
}

std::vector<Piece> likely_tags(const net::Tensor& found, const GameHud& hud) {
  // A busy stage has many weaker peaks. Each costs a network's run, and most of those that then pass are scenery.
  std::vector<Piece> tags = peaks_of(found, PieceKind::kTag, 0.25F, kMostPlayers + 2);
  for (Piece& tag : tags) {
    if (hud.fills_picture() || has_usual_size(tag)) tag.scale = {1, 1};
  }
  return tags;
}

Rectangle box_of(const Piece& piece, Size picture) {
  const Size size = kPieceBoxes.at(static_cast<size_t>(piece.kind)).size;
  const auto anchor = kPieceBoxes.at(static_cast<size_t>(piece.kind)).anchor;
  const auto across = [&](int x) {
    return std::lround((piece.place.x + (static_cast<float>(x) - anchor.x) * piece.scale.x) * picture.width /
                       kGameSize.width);
  };
  const auto down = [&](int y) {
    return std::lround((piece.place.y + (static_cast<float>(y) - anchor.y) * piece.scale.y) * picture.height /
                       kGameSize.height);
  };
  return Rectangle::between(across(0), down(0), across(size.width), down(size.height));
}

/// Makes the middle of a panel's portrait solid, as it must stay while flames cover it or a fighter shows through it.
void fill_portrait(Piece& panel) {
  constexpr Point kMiddle{110, 127.3F};
  constexpr float kReach = 50;  // The portrait is a tilted square that reaches 60 pixels from its middle.
  const Size usual = kPieceBoxes[0].size;
  const float across = static_cast<float>(usual.width) / static_cast<float>(panel.mask.width);
  const float down = static_cast<float>(usual.height) / static_cast<float>(panel.mask.height);
  const Rectangle area = panel.part({40, 57, {140, 140}});
  for (int y = area.y; y < area.bottom(); ++y) {
    uint8_t* row = panel.mask.row(y);
    const float v = (static_cast<float>(y) + 0.5F) * down - kMiddle.y;
    for (int x = area.x; x < area.right(); ++x) {
      const float u = (static_cast<float>(x) + 0.5F) * across - kMiddle.x;
      if (std::max(std::abs(0.894F * u - 0.448F * v), std::abs(0.448F * u + 0.894F * v)) < kReach) row[x] = 255;
    }
  }
}

}  // namespace

// What is nearly clear or nearly solid is made quite so.
Mask matte_of(const net::Tensor& odds, float opacity) {
  constexpr int kSteps = 32;  // For each unit of the log odds.
  constexpr int kReach = 3 * kSteps;
  std::array<uint8_t, 2 * kReach + 1> shares{};
  for (int i = 0; i < std::ssize(shares); ++i) {
    const float share = (chance_of(static_cast<float>(i - kReach) / kSteps) - 0.1F) / 0.77F;
    shares[i] = std::lround(255 * opacity * std::clamp(share, 0.0F, 1.0F));
  }
  const auto gain = static_cast<int>(std::lround(odds.unit() * kSteps * 4096));
  Mask matte({2 * odds.size().width, 2 * odds.size().height});
  for (int y = 0; y < matte.height; ++y) {
    const int16_t* from = odds.row(y / 2) + y % 2 * 2;
    uint8_t* to = matte.row(y);
    for (int x = 0; x < odds.size().width; ++x, from += odds.channels()) {
      for (int i = 0; i < 2; ++i) *to++ = shares[std::clamp(from[i] * gain >> 12, -kReach, kReach) + kReach];
    }
  }
  return matte;
}

float Piece::kept_share(const Rectangle& area) const {
  const Rectangle own = part(area);
  int sum = 0;
  for (int y = own.y; y < own.bottom(); ++y) sum = std::accumulate(mask.row(y) + own.x, mask.row(y) + own.right(), sum);
  return static_cast<float>(sum) / static_cast<float>(255 * std::max(own.size.width * own.size.height, 1));
}

int GameHud::players() const {
  return static_cast<int>(
      std::count_if(pieces.begin(), pieces.end(), [](const Piece& piece) { return piece.kind == PieceKind::kPanel; }));
}

bool GameHud::fills_picture() const {
  return std::any_of(pieces.begin(), pieces.end(), [](const Piece& piece) { return piece.usual; });
}

// The networks are too small for more than a few threads to help.
GameHudFinder::GameHudFinder(const Executor& executor)
    : threads_(executor.limited_to(4)), finder_(hud_networks().finder) {
  const HudNetworks& networks = hud_networks();
  for (int i = 0; i < threads_.size(); ++i)
    cutters_.push_back({net::Workspace(networks.panel), net::Workspace(networks.timer), net::Workspace(networks.tag)});
}

const net::Tensor& GameHudFinder::run_finder(const FrameView& picture) {
  read_area(picture, {0, 0, picture.format.size}, finder_.input(kFinderSize), &threads_);
  finder_.run(&threads_);
  return finder_.output();
}

GameHud GameHudFinder::find(const FrameView& picture, Wanted wanted) {
  if (!is_readable(picture.format.size)) return {};
  const net::Tensor& found = run_finder(picture);
  GameHud hud{likely_panels(found)};
  cut_out(picture, hud.pieces, wanted);
  if (!proves_hud(hud.pieces)) return {};
  add_opponent(picture, hud.pieces, wanted);
  std::vector<Piece> text = likely_timer(found, hud);
  if (wanted == Wanted::kMasks) std::ranges::move(likely_tags(found, hud), std::back_inserter(text));
  cut_out(picture, text, wanted);
  std::ranges::move(text, std::back_inserter(hud.pieces));
  return hud;
}

void GameHudFinder::add_opponent(const FrameView& picture, std::vector<Piece>& panels, Wanted wanted) {
  const auto* const place = std::ranges::find(kTwoPanels, panels[0].place.x);
  if (panels.size() > 1 || !panels[0].usual || place == kTwoPanels.end()) return;
  Piece& other =
      panels.emplace_back(Piece{.place = {kTwoPanels[place == kTwoPanels.begin() ? 1 : 0], kPanelRow}, .usual = true});
  other.box = box_of(other, picture.format.size);
  cut_out(picture, other, wanted, 0);
  if (other.mask.empty()) other.mask = Mask(other.box.size);
  fill_portrait(other);
}

std::vector<Piece> GameHudFinder::find_tags(const FrameView& picture, const GameHud& hud) {
  std::vector<Piece> tags = likely_tags(run_finder(picture), hud);
  cut_out(picture, tags, Wanted::kMasks);
  return tags;
}

void GameHudFinder::cut_out(const FrameView& picture, Piece& piece, Wanted wanted, int worker) {
  net::Workspace& cutter = cutters_[worker].at(static_cast<size_t>(piece.kind));
  const Size size = kPieceBoxes.at(static_cast<size_t>(piece.kind)).size;
  read_area(picture, piece.box, cutter.input({size.width * 2 / 3, size.height * 2 / 3}));
  piece.presence = cutter.run_for(1).mean(0);
  piece.mask = {};
  if (piece.presence <= 0 || wanted == Wanted::kPlaces) return;
  // A piece that is only just accepted is only just kept, so that it does not flash in and out.
  piece.mask = scale_mask(matte_of(cutter.run_for(0), std::min(piece.presence / kSurePresence, 1.0F)), piece.box.size);
  if (piece.kind == PieceKind::kPanel && piece.presence >= kSurePresence) fill_portrait(piece);
}

void GameHudFinder::cut_out(const FrameView& picture, std::vector<Piece>& pieces, Wanted wanted) {
  threads_.run(static_cast<int>(pieces.size()), [&](int index, int worker) {
    pieces[index].box = box_of(pieces[index], picture.format.size);
    cut_out(picture, pieces[index], wanted, worker);
  });
  std::erase_if(pieces, [](const Piece& piece) { return piece.presence <= 0; });
}

}  // namespace smashpost::screen
