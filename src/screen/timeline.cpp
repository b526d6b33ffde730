#include "screen/timeline.h"

#include <cmath>

namespace smashpost {

std::vector<const Match*> Timeline::stretches() const {
  std::vector<const Match*> all;
  for (const std::vector<Match>* list : {&matches, &scenes}) {
    for (const Match& match : *list) all.push_back(&match);
  }
  return all;
}

std::vector<std::string> Timeline::luts() const {
  std::vector<std::string> files;
  for (const Match* match : stretches()) files.insert(files.end(), {match->lut, match->baked_lut});
  std::erase(files, "");
  return files;
}

const Match* Timeline::at(double time) const {
  time += kTimeSlack;
  for (const std::vector<Match>* list : {&matches, &scenes}) {
    const auto next =
        std::partition_point(list->begin(), list->end(), [&](const Match& one) { return one.end <= time; });
    // A recording can start a little before 0.
    if (next != list->end() && (next->start <= time || next->start == 0)) return &*next;
  }
  return nullptr;
}

std::optional<double> Timeline::first_play() const {
  constexpr double kCountdown = 6;
  if (matches.empty() || matches[0].start == 0) return std::nullopt;
  return matches[0].start + std::min(kCountdown, (matches[0].end - matches[0].start) / 3);
}

double Timeline::seconds_left_alone(double from, double until) const {
  double left = empty() ? 0 : until - from;
  for (const Match* match : stretches())
    left -= std::max(std::min(match->end, until) - std::max(match->start, from), 0.0);
  return std::max(left, 0.0);
}

}  // namespace smashpost
