#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "engine/engine.h"
#include "jobs/match_names.h"
#include "jobs/recipe.h"
#include "jobs/scan/scan.h"

namespace smashpost {

/// Gets the share of a scan that is done.
using ScanProgress = std::function<void(double fraction)>;

/// Returns the matches between two times, in seconds of the source. A pipe is a UsageError.
Timeline scan_for_matches(const std::string& input, const Recipe& recipe, double from, double until,
                          const ScanProgress& advanced);
/// Returns every match of an input: those of `-timeline`, or else what a scan finds.
Timeline all_matches(const std::string& input, const Recipe& recipe, const ScanProgress& advanced);
/// Gives each match that has no stage the one that `-stage` names, or else the one that is recognised, if any is.
void name_stages(const std::string& input, const Recipe& recipe, Timeline& timeline);
/// Returns a moment at which the first match is under way, unless the input starts in a match or has none.
std::optional<double> find_first_play(const std::string& input, const Recipe& recipe);
/// Returns how many files `{match}` makes of an input with this timeline. No match at all is an Error.
int count_of_matches(const std::string& input, const Timeline& timeline);

/// What a job knows of its input's matches before its first frame.
class JobMatches {
 public:
  /// Finds the match that `-match` asks for, if it does. `known` is from all_matches(), and spares a scan.
  JobMatches(std::string input, const Recipe& recipe, std::optional<Timeline> known, ScanProgress advanced,
             const Log& log);

  /// Returns the edit list that `-ss`, `-t`, `-match` and `-speed` ask for.
  [[nodiscard]] EditList edits() const { return span_; }

  /// Returns ReaderSetup::graphs_read_until, which is set where `-t` bounds what a filter graph gives.
  [[nodiscard]] std::optional<SourceTime> graphs_read_until() const { return graphs_read_until_; }
  /// Returns every match of the input, where those have been looked for.
  [[nodiscard]] const std::optional<Timeline>& known() const { return known_; }

  /// Has survey() take these in place of searching for overlays.
  void use_overlays(std::vector<screen::TimedOverlay> overlays) { overlays_ = std::move(overlays); }

  /// Scans the part of the input that the job covers, as far as the planner's settings call for that and the input
  /// allows it. `reader` has been opened with `setup`, and `first` is its first frame. `for_chapters` asks for the
  /// stages of several matches even where no mod pack needs them.
  std::shared_ptr<const screen::Survey> survey(const media::VideoReader& reader, const AVFrame& first,
                                               const media::ReaderSetup& setup, const Engine& engine,
                                               bool for_chapters = false);

  // These two follow survey().
  /// Returns words for the plan line, such as `2 matches found`. They are empty when no matches were looked for.
  [[nodiscard]] const std::string& summary() const { return summary_; }
  /// Returns the matches that the job covers, with their numbers.
  [[nodiscard]] const std::vector<std::pair<int, Match>>& covered() const { return covered_; }

 private:
  void find_stages(const scan::Source& source, Timeline& timeline, const AVFrame* still, double from, double until,
                   bool for_chapters);
  void summarise(const Timeline& timeline, double from, double until, bool still, bool given);

  std::string input_;
  Span span_;
  std::optional<SourceTime> graphs_read_until_;
  std::optional<Timeline> known_;
  std::optional<std::vector<screen::TimedOverlay>> overlays_;
  ScanProgress advanced_;
  Log log_;
  std::string summary_;
  std::vector<std::pair<int, Match>> covered_;
};

}  // namespace smashpost
