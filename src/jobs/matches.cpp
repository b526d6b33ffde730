#include "jobs/matches.h"

#include "base/text.h"
#include "jobs/interrupt.h"
#include "media/frames.h"

namespace smashpost {
namespace {

/// Such as `1:54`, or `4.2 s` where seconds matter.
std::string as_length(double seconds) {
  if (seconds < 59.95) return fmt::format("{:.1f} s", seconds);
  const std::string clock = clock_time(std::round(seconds));
  return clock.substr(0, clock.find('.'));
}

bool is_stream(const std::string& input) {
  const auto info = platform::info_of(input);
  return input == "-" || (info && info->kind == platform::FileInfo::Kind::kOther);
}

}  // namespace

Timeline scan_for_matches(const std::string& input, const Recipe& recipe, double from, double until,
                          const ScanProgress& advanced) {
  if (is_stream(input))
    throw UsageError("{}: a pipe cannot be scanned for matches ahead of time; save it to a file first",
                     input == "-" ? "stdin" : input);
  const Planner planner(recipe.settings, Log());  // The job that follows gives the warnings.
  scan::Source source(input, {.options = recipe.input, .threads = recipe.settings.threads, .stop = recipe.stop},
                      planner, Executor(recipe.settings.threads));
  source.advanced = advanced;
  Timeline timeline = scan::find_matches(source, from, until);
  throw_if_stopped(recipe.stop);
  return timeline;
}

Timeline all_matches(const std::string& input, const Recipe& recipe, const ScanProgress& advanced) {
  const std::string& given = recipe.settings.of<ScreenSettings>().timeline;
  return given.empty() ? scan_for_matches(input, recipe, 0, scan::kToTheEnd, advanced) : Timeline::load(given, Log());
}

int count_of_matches(const std::string& input, const Timeline& timeline) {
  if (timeline.matches.empty())
    throw Error(
        "{}: no match is found, so none can be saved as its own file; leave out -match and {} to grade the whole "
        "recording",
        input, kMatchField);
  return static_cast<int>(timeline.matches.size());
}

JobMatches::JobMatches(std::string input, const Recipe& recipe, std::optional<Timeline> known, ScanProgress advanced,
                       const Log& log)
    : input_(std::move(input)),
      span_{.speed = recipe.settings.of<RetimeSettings>().speed},
      known_(std::move(known)),
      advanced_(std::move(advanced)),
      log_(log) {
  const media::InputOptions& options = recipe.input;
  const auto start_at = [&](double seconds) {
    if (seconds >= 0) span_.from = SourceTime(duration_of(seconds));
    if (options.duration >= 0) span_.until = span_.start() + duration_of(options.duration);
  };
  start_at(options.start);
  const int number = options.match;
  if (number == 0) return;
  if (!known_) known_ = all_matches(input_, recipe, advanced_);
  if (const int count = count_of_matches(input_, *known_); number > count)
    throw Error("{}: there is no match {}; it has {} match{}", input_, number, count, count == 1 ? "" : "es");
  const Match& match = known_->matches[number - 1];
  start_at(match.start + std::max(options.start, 0.0));
  const SourceTime end(duration_of(match.end));
  if (end <= span_.start())
    throw Error("{}: -ss is past the end of match {}, which lasts {}", input_, number,
                as_length(match.end - match.start));
  span_.until = std::min(span_.until, end);
}

std::shared_ptr<const screen::Survey> JobMatches::survey(const media::VideoReader& reader, const AVFrame& first,
                                                         const media::ReaderSetup& setup, const Engine& engine) {
  const Planner& planner = engine.planner();
  // How far round a trimmed job it looks, to see whether a pause or a menu at either end belongs to a match.
  constexpr double kContext = 30;
  const screen::Setup& screen = *planner.screen();
  const bool finds_game = planner.finds_game(media::format_of(reader.model()));
  const bool still = reader.input().is_still();
  const double from = seconds_of(setup.edits.only_span().start());
  double until = std::min(seconds_of(reader.edits().only_span().until), scan::kToTheEnd);
  if (setup.options.max_frames > 0) until = std::min(until, from + setup.options.max_frames / av_q2d(reader.rate()));
  const double length = reader.expected_seconds();
  scan::Source source(input_, setup, planner, engine.executor());
  source.advanced = advanced_;
  auto survey = std::make_shared<screen::Survey>();
  std::optional<Timeline>& timeline = survey->timeline;
  if (screen.timeline || (finds_game && known_)) {
    timeline = screen.timeline ? screen.timeline : known_;
  } else if (finds_game && still) {
    timeline = scan::find_match_in_still(source, first);
  } else if (finds_game && !reader.input().is_pipe()) {
    // A graph such as setpts may count from its first frame, so that its times depend on where it starts.
    timeline = scan::find_matches(source, reader.can_skim() ? from - kContext : from, until + kContext);
  } else if (finds_game) {
    summary_ = "the HUD, and the menus after the first match, are left as they were (-hud off grades everything)";
  }
  if (screen.settings.hud.overlay && !reader.input().is_pipe())
    survey->overlays = scan::find_overlays(source, timeline.value_or(Timeline()), from, until, log_);
  if (timeline)
    summarise(*timeline, from, length > 0 ? from + length : scan::kToTheEnd, still, screen.timeline.has_value());
  return survey;
}

void JobMatches::summarise(const Timeline& timeline, double from, double until, bool still, bool given) {
  covered_.clear();
  for (const Match& match : timeline.matches) {
    const int number = given || known_ ? static_cast<int>(&match - timeline.matches.data()) + 1
                                       : static_cast<int>(covered_.size()) + 1;
    if (match.end > from + kTimeSlack && match.start < until - kTimeSlack) covered_.emplace_back(number, match);
  }
  const std::string count = fmt::format("{} match{} {}", covered_.size(), covered_.size() == 1 ? "" : "es",
                                        given ? "in the timeline" : "found");
  const std::string way_out = given ? "" : " (-hud off grades everything)";
  if (timeline.empty()) {
    summary_ = given ? "the timeline has no match, so all of it is graded" : "no match found, so all of it is graded";
  } else if (still || until >= scan::kToTheEnd) {
    summary_ = fmt::format("{}, and {} is left as it was{}", count, still ? "its HUD" : "all else", way_out);
  } else {
    summary_ = fmt::format("{}, and {} of {} is left as it was{}{}", count,
                           as_length(timeline.seconds_left_alone(from, until)), as_length(until - from),
                           given ? "" : ", as is the HUD", way_out);
  }
}

}  // namespace smashpost
