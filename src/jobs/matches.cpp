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

/// Returns what `-timeline` gives, which is empty without that option.
Timeline given_timeline(const Recipe& recipe) {
  const std::string& path = recipe.settings.of<ScreenSettings>().timeline;
  return path.empty() ? Timeline() : Timeline::load(path);
}

/// Calls `read` with the input as a source for a scan.
template <typename Read>
void with_source(const std::string& input, const Recipe& recipe, Read read) {
  if (is_stream(input))
    throw UsageError("{}: a pipe cannot be scanned for matches ahead of time; save it to a file first",
                     input == "-" ? "stdin" : input);
  const Planner planner(recipe.settings, Log());  // The job that follows gives the warnings.
  scan::Source source(input, {.options = recipe.input, .threads = recipe.settings.threads, .stop = recipe.stop},
                      planner, Executor(recipe.settings.threads));
  read(source);
  throw_if_stopped(recipe.stop);
}

/// Returns how far into the recording a job gets, which only its filter graph can tell.
double last_moment_of(const std::string& input, media::ReaderSetup setup) {
  setup.wants_packets = setup.may_use_hardware = false;
  media::VideoReader reader(input, setup, Log());
  double last = 0;
  while (const media::FramePtr frame = reader.next_frame()) last = std::max(last, reader.recorded_seconds(*frame));
  return last + 1 / av_q2d(reader.source_rate());
}

/// `still` is the input's one frame, or null for a video.
void name_stage(const scan::Source& source, Match& match, const AVFrame* still = nullptr) {
  if (const std::string& given = source.planner.screen()->settings.stage; !given.empty()) match.stage = given;
  if (!match.stage.empty() || source.setup.stop.stop_requested()) return;
  match.stage = still != nullptr ? scan::recognise_stage(source, match, *still) : scan::recognise_stage(source, match);
}

}  // namespace

Timeline scan_for_matches(const std::string& input, const Recipe& recipe, double from, double until,
                          const ScanProgress& advanced) {
  Timeline timeline;
  with_source(input, recipe, [&](scan::Source& source) {
    source.advanced = advanced;
    timeline = scan::find_matches(source, from, until);
  });
  return timeline;
}

void name_stages(const std::string& input, const Recipe& recipe, Timeline& timeline) {
  with_source(input, recipe, [&](const scan::Source& source) {
    for (Match& match : timeline.matches) name_stage(source, match);
  });
}

std::optional<double> find_first_play(const std::string& input, const Recipe& recipe) {
  if (is_stream(input)) return std::nullopt;
  Timeline timeline = given_timeline(recipe);
  if (!timeline.empty()) return timeline.first_play();
  with_source(input, recipe, [&](const scan::Source& source) {
    const double length = source.open(0, scan::kToTheEnd)->expected_seconds();
    // The first match is seldom far in, so the part that is scanned starts short and grows.
    for (int until = 60; timeline.matches.empty(); until *= 4) {
      timeline = scan::find_matches(source, 0, until);
      if (until >= length) break;
    }
  });
  return timeline.first_play();
}

Timeline all_matches(const std::string& input, const Recipe& recipe, const ScanProgress& advanced) {
  const Timeline given = given_timeline(recipe);
  return given.empty() ? scan_for_matches(input, recipe, 0, scan::kToTheEnd, advanced) : given;
}

int count_of_matches(const std::string& input, const Timeline& timeline) {
  if (timeline.matches.empty())
    throw Error(
        "{}: no match is found, so none can be saved as its own file; leave out -match, {} and {} to make one file",
        input, kMatchField, kStageField);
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
    if (options.shorter_duration() >= 0) span_.until = span_.start() + duration_of(options.shorter_duration());
    if (options.duration < 0 || (options.filters.empty() && recipe.output.audio_filters.empty())) return;
    span_.until = span_.start() + duration_of(options.duration);
    graphs_read_until_ =
        options.input_duration >= 0 ? span_.start() + duration_of(options.input_duration) : SourceTime(kForever);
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
  SourceTime& read_until = graphs_read_until_ ? *graphs_read_until_ : span_.until;
  read_until = std::min(read_until, end);
}

std::shared_ptr<const screen::Survey> JobMatches::survey(const media::VideoReader& reader, const AVFrame& first,
                                                         const media::ReaderSetup& setup, const Engine& engine,
                                                         bool for_chapters) {
  const Planner& planner = engine.planner();
  // How far round a trimmed job it looks, to see whether a pause or a menu at either end belongs to a match.
  constexpr double kContext = 30;
  const screen::Setup& screen = *planner.screen();
  const bool finds_game = planner.finds_game(media::format_of(reader.model()));
  const bool still = reader.input().is_still();
  const double from = seconds_of(setup.edits.only_span().start());
  double until = std::min(seconds_of(reader.edits().only_span().until), scan::kToTheEnd);
  if (setup.options.max_frames > 0) until = std::min(until, from + setup.options.max_frames / av_q2d(reader.rate()));
  const bool is_pipe = reader.input().is_pipe();
  if (setup.graphs_read_until && !setup.options.filters.empty() && finds_game && !is_pipe)
    until = last_moment_of(input_, setup);
  const double length = reader.expected_seconds();
  scan::Source source(input_, setup, planner, engine.executor());
  source.advanced = advanced_;
  auto survey = std::make_shared<screen::Survey>();
  std::optional<Timeline>& timeline = survey->timeline;
  const bool finds_matches = finds_game || (screen.pack && screen.settings.stage.empty());
  if (screen.timeline || (finds_matches && known_)) {
    timeline = screen.timeline ? screen.timeline : known_;
  } else if (finds_matches && still) {
    timeline = scan::find_match_in_still(source, first);
  } else if (finds_matches && !is_pipe) {
    // A graph such as setpts may count from its first frame, so that its times depend on where it starts.
    timeline = scan::find_matches(source, reader.can_skim() ? from - kContext : from, until + kContext);
  } else if (finds_game) {
    summary_ = "the HUD, the menus and the overlays are left as they were (-hud off grades everything)";
  }
  if (timeline)
    summarise(*timeline, from, length > 0 ? from + length : scan::kToTheEnd, still, screen.timeline.has_value());
  // The engine follows the settings' timeline too, and learns the rest as the frames come.
  if (is_pipe && !still) return std::make_shared<screen::Survey>();
  if (planner.search_in(media::format_of(reader.model())) == screen::Search::kOverlays) {
    survey->overlays = overlays_.value_or(std::vector<screen::TimedOverlay>());
    if (!overlays_ && (!still || (screen.settings.hud.overlay && !is_pipe)))
      survey->overlays = scan::find_overlays(source, timeline.value_or(Timeline()), from, until, log_);
  }
  if (timeline) find_stages(source, *timeline, still ? &first : nullptr, from, until, for_chapters);
  return survey;
}

void JobMatches::find_stages(const scan::Source& source, Timeline& timeline, const AVFrame* still, double from,
                             double until, bool for_chapters) {
  constexpr double kShortestChapter = 3;  // Seconds. Naming a shorter one would take longer than grading it.
  const std::optional<screen::StagePack>& pack = source.planner.screen()->pack;
  const auto settle = [&](Match& match, const std::string& subject) {
    if (!match.lut.empty() && !for_chapters) return;
    name_stage(source, match, still);
    const std::string cause = pack && match.lut.empty() ? pack->why_left(match.stage) : "";
    if (!cause.empty() && !source.setup.stop.stop_requested())
      log_.warn("{}: {} is left as it was, since {}", input_, subject, cause);
  };
  for (auto& [number, match] : covered_) {
    if (!pack && !(for_chapters && covered_.size() > 1 && match.end - match.start >= kShortestChapter)) continue;
    Match& own = *std::ranges::find(timeline.matches, match);
    settle(own, fmt::format("match {}, at {},", number, clock_time(match.start)));
    match = own;
  }
  if (!pack) return;
  if (timeline.empty()) timeline.scenes.push_back({0, scan::kToTheEnd});
  for (Match& scene : timeline.scenes) {
    if (scene.end > from && scene.start < until)
      settle(scene, still != nullptr ? "the picture" : "the play from " + clock_time(scene.start));
  }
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
    summary_ = "no match found, so all of it is graded";
  } else if (timeline.matches.empty() && !timeline.menus.empty() && !given) {
    summary_ = fmt::format(
        "no match found, and {} left as {}{}",
        timeline.scenes.empty() ? "this is a menu or another screen that is not play, so it is" : "the menus are",
        timeline.scenes.empty() ? "it was" : "they were", way_out);
  } else if (still || until >= scan::kToTheEnd) {
    summary_ = fmt::format("{}, and {} is left as it was{}", count, still ? "its HUD" : "all else", way_out);
  } else {
    summary_ = fmt::format("{}, and {} of {} is left as it was{}{}", count,
                           as_length(timeline.seconds_left_alone(from, until)), as_length(until - from),
                           given ? "" : ", as is the HUD", way_out);
  }
}

}  // namespace smashpost
