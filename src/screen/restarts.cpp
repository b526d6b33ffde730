#include "screen/restarts.h"

namespace smashpost::screen {
namespace {

/// Returns up to three sights of the HUD from `first` on, in the direction `step`. They are so far apart that the
/// flames of one KO cannot be in two of them.
std::vector<const ScreenSample*> witnesses(std::span<const ScreenSample> samples, ptrdiff_t first, int step) {
  constexpr double kApart = 0.7;
  std::vector<const ScreenSample*> found;
  for (ptrdiff_t i = first; i >= 0 && i < std::ssize(samples) && found.size() < 3; i += step) {
    if (samples[i].kind == ScreenKind::kMatch &&
        (found.empty() || std::abs(samples[i].time - found.back()->time) > kApart))
      found.push_back(&samples[i]);
  }
  return found;
}

/// Returns how well the samples on both sides agree that a match starts at sample `first`. It is 0 where they do not.
float evidence_of_restart(std::span<const ScreenSample> samples, int first) {
  const auto before = witnesses(samples, first - 1, -1);
  const auto after = witnesses(samples, first, 1);
  if (samples[first].kind != ScreenKind::kMatch || before.size() < 2 || after.size() < 2) return 0;
  // One match follows another at a cut, whereas a fighter who transforms does so in the same view.
  const float jump = before[0]->thumbnail.distance_to(after[0]->thumbnail);
  if (jump < Thumbnail::kCalm / 2) return 0;
  float share = 0;
  for (const ScreenSample* early : before) {
    for (const ScreenSample* late : after)
      share += seem_different_matches(*early, *late) ? 1 / static_cast<float>(before.size() * after.size()) : 0;
  }
  return share > 0.6F ? share + jump : 0;
}

}  // namespace

bool seem_different_matches(const ScreenSample& before, const ScreenSample& after) {
  if (has_restarted(before.players, after.players)) return true;
  const int changed = new_faces(before.players, after.players);
  return (changed > 1 && before.players.size() == after.players.size() && changed == std::ssize(after.players)) ||
         (changed > 0 && !before.thumbnail.has_colours_of(after.thumbnail));
}

std::vector<int> restarts_in(std::span<const ScreenSample> samples) {
  std::vector<int> restarts;
  float best = 0;
  for (int i = 1; i < std::ssize(samples); ++i) {
    const float evidence = evidence_of_restart(samples, i);
    if (evidence == 0) continue;
    // Samples that share witnesses speak of the same restart.
    if (restarts.empty() || &samples[restarts.back()] <= witnesses(samples, i - 1, -1).back()) {
      restarts.push_back(i);
      best = evidence;
    } else if (evidence > best) {
      restarts.back() = i;
      best = evidence;
    }
  }
  return restarts;
}

}  // namespace smashpost::screen
