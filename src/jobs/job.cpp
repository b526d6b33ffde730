#include "jobs/job.h"

#include "base/text.h"
#include "config/lut_settings.h"
#include "jobs/audit.h"
#include "jobs/batch/migration.h"
#include "jobs/hdr_white.h"
#include "jobs/interrupt.h"
#include "jobs/plan_line.h"

namespace smashpost {
namespace {

using media::Chunk;
using Route = media::Writer::Route;
using namespace std::chrono_literals;

constexpr const char* kWillResume = "interrupted; the same command will resume from here";

std::optional<Timeline> known_matches(const Transcode& job) {
  const bool planned = job.share.kind == Share::Kind::kPiece || job.share.kind == Share::Kind::kJoin;
  return planned ? Pieces(job.output).matches() : job.matches;
}

}  // namespace

Job::Job(const Transcode& job, const Recipe& recipe, const Observer& observer, const Log& log)
    : recipe_(recipe),
      input_(job.input),
      share_(job.share),
      observer_(observer),
      log_(log),
      forward_stop_(recipe.stop, [this] { stop_.request_stop(); }),
      guard_(job.input),
      target_(job.output, recipe.output),
      engine_(recipe.settings, log, recipe.device),
      matches_(job.input, recipe, known_matches(job), observer.scanning, log),
      footage_(job.input, recipe.settings, reader_setup(), log),
      reader_(footage_.reader()),
      clock_(footage_, recipe.settings.of<RetimeSettings>(), recipe.input.warm_up),
      canvas_(open_canvas()),
      overwrite_(job.overwrite, footage_.files()) {
  if (reader_.input().is_pipe() && job.output != "-") observer.saves_pipe();
  // A part of a recording may be cut out while the rest is still being written.
  if (reader_.edits().only_span().until >= SourceTime(kForever) && most_frames() == 0) guard_.check();
  // A scan can take minutes, so a name that is taken is refused first.
  if (!job.dry_run && job.output != "-" && !target_.is("null")) overwrite_.check(job.output);
  const AVFrame& model = reader_.model();
  const double pixel_shape = media::has_oblong_pixels(model) ? av_q2d(model.sample_aspect_ratio) : 1;
  if (const std::string problem = engine_.planner().screen()->fixed.misfit({model.width, model.height}, pixel_shape);
      !problem.empty())
    throw Error("{}", problem);
  if (recipe.input.warm_up && reader_.input().is_pipe())
    throw UsageError("-warm-up reads {} twice, which a pipe does not allow", reader_.input().name());
  // Each frame of a retimed output is at a known time, and so a count of them is a length.
  if (retimes() && most_frames() > 0) end_tracks_after(clock_.timing().first_frame, most_frames());
  if (reader_.input().is_still() && engine_.retiming().makes_frames())
    throw UsageError("{}: -interpolate and -speed need a video, and this is one picture", reader_.input().name());
  const bool makes_chapters = (target_.is_mp4_family() || target_.is("matroska") || target_.is("webm")) &&
                              reader_.input().context().nb_chapters == 0;
  if (engine_.wants_sdr_white(media::format_of(reader_.model())))
    engine_.set_sdr_white(find_sdr_white(input_, reader_, *reader_.first_frame()));
  survey_ = matches_.survey(reader_, *reader_.first_frame(), reader_setup(), engine_, makes_chapters);
  engine_.analyser().set_survey(survey_);
  engine_.expect(reader_.input().is_still() || most_frames() == 1 ? trial::Feed::kStill : trial::Feed::kStream);
  const auto& covered = matches_.covered();
  const Plan& plan = engine_.renderer().prepare(media::format_of(reader_.model()), canvas_.format(),
                                                clock_.time_of(clock_.timing().first_frame),
                                                Planner::luts_of(covered.empty() ? nullptr : &covered.front().second));
  summary_ = plan_line(plan, reader_, clock_.timing().rate, engine_.planner(), engine_.renderer().backend_name());
  if (!matches_.summary().empty()) summary_ += "; " + matches_.summary();
}

double Job::expected_seconds() const {
  const double length = reader_.expected_seconds() / engine_.retiming().speed;
  return most_frames() > 0 ? std::min(length, most_frames() / av_q2d(clock_.timing().rate)) : length;
}

bool Job::reads_past_the_end() const {
  // After a graph that may retime the frames, only a bound on what it gives can tell which ones are past the end.
  const std::optional<SourceTime> read_until = matches_.graphs_read_until();
  return engine_.retiming().makes_frames() &&
         (read_until ? *read_until >= matches_.edits().only_span().until : recipe_.input.filters.empty());
}

media::ReaderSetup Job::reader_setup() const {
  const bool wants_packets = !target_.is_images() && !target_.is("null") && share_.kind != Share::Kind::kPiece;
  // `-size` is that of the picture as it is shown.
  const bool upright = !target_.is_mp4_family() || recipe_.settings.size != Size{};
  media::ReaderSetup setup{recipe_.input, matches_.edits(), recipe_.settings.threads,
                           wants_packets, upright,          stop_.get_token()};
  setup.options.max_frames = retimes() ? 0 : most_frames();
  setup.measures_length = share_.kind != Share::Kind::kWhole || !recipe_.output.max_bytes.empty();
  setup.evens_jitter = engine_.retiming().makes_frames();
  setup.graphs_read_until = matches_.graphs_read_until();
  setup.filters_sound = !recipe_.output.audio_filters.empty() && !recipe_.output.no_audio;
  // The last frames are made from some that lie past the end.
  if (reads_past_the_end()) setup.lead_out = 500ms;
  setup.fields = [this](const AVFrame& frame) {
    // New frames lie between the fields, which are the moments that the recording really has.
    if (engine_.retiming().makes_frames()) return media::Fields::kTwoFrames;
    return engine_.planner().mixes_rows() || !target_.keeps_fields(frame) ? media::Fields::kOneFrame
                                                                          : media::Fields::kKept;
  };
  setup.may_use_hardware = true;
  setup.mapped = engine_.mapped_memory();
  setup.to_srgb =
      target_.is_images() || target_.is("image2pipe") || target_.is("gif") || target_.is("apng") || target_.is("webp");
  return setup;
}

media::Canvas Job::open_canvas() {
  const AVFrame& model = reader_.model();
  // Pixels that are not square can take another shape, and so keep the picture's with no bars.
  if (Settings settings = recipe_.settings; settings.fit == Fitting::kPad && media::has_oblong_pixels(model)) {
    settings.fit = Fitting::kStretch;
    engine_.change(settings);
  }
  const Planner& planner = engine_.planner();
  return {target_, reader_, planner.output_size({model.width, model.height}),
          planner.settings().fit == Fitting::kStretch};
}

media::Writer Job::open_writer(Route route) {
  std::vector<media::Chapter> chapters;
  for (const auto& [number, match] : matches_.covered())
    chapters.push_back(
        {SourceTime(duration_of(match.start)), SourceTime(duration_of(match.end)), title_of(number, match)});
  if (chapters.size() < 2) chapters.clear();
  return {target_, reader_, canvas_, clock_.timing(), {overwrite_, recipe_.settings.threads, chapters, route}, log_};
}

JournalKeys Job::keys_for(const media::Writer& writer) const {
  return journal_keys(footage_, recipe_, writer, !batch::look_has_changed(reader_, engine_.planner()));
}

int64_t Job::run() {
  constexpr double kWorthSaving = 3;  // Seconds of the output.
  const std::string journal = media::Writer::journal_path_for(target_);
  const bool is_short = expected_seconds() > 0 && expected_seconds() < kWorthSaving;
  const bool saves = !reader_.input().is_pipe() && recipe_.output.max_bytes.empty() && (!is_short || is_file(journal));
  media::Writer writer = open_writer(saves ? Route::kThroughJournal : Route::kDirect);
  announce();
  if (target_.is_single_image() && !reader_.input().is_still() && recipe_.input.max_frames != 1)
    log_.warn("{}: only the first frame is written; put %04d in the name to write every frame", target_.path());
  std::optional<SavedWork> saved;
  // The writer's lock on the output is also the lock on its journal.
  if (writer.has_journal()) {
    saved.emplace(journal, keys_for(writer), target_.path(), log_);
    saved->keep_after = clock_.timing().first_frame;
    writer.keep(saved->journal());
    writer.add_journal(journal, saved->earlier().frames);
    if (const media::JournalState& earlier = saved->earlier(); earlier.frames > 0) {
      log_.info("{}: resuming at {}, after the {} frames that an earlier run saved", target_.path(),
                clock_time(seconds_of(clock_.time_of(earlier.last_frame))), earlier.frames);
      frames_ = earlier.frames;
      last_frame_ = earlier.last_frame;
    }
  }
  const bool resumes = frames_ > 0;
  try {
    write(writer, saved ? without(saved->earlier(), reader_.edits()) : reader_.edits());
    if (recipe_.stop.stop_requested() && !reader_.input().is_pipe())
      throw saved && saved->is_kept() ? Interrupted(kWillResume) : Interrupted();
    finish(writer, !resumes && !recipe_.input.warm_up);
  } catch (const UsageError&) {
    if (saved) saved->keep_after = INT64_MAX;  // The same command would only fail again.
    throw;
  }
  if (saved) saved->keep_after = INT64_MAX;
  if (recipe_.stop.stop_requested() && reader_.input().is_pipe())
    throw Interrupted("interrupted; the output is finished with all that had come");
  return frames_;
}

void Job::finish(media::Writer& writer, bool read_whole) {
  if (reader_.tally().reached_end) guard_.check();
  if (frames_ == 0)
    throw Error("{}: the part of it that the options choose has no frame, so nothing is written",
                reader_.input().name());
  warn_of_late_cues();
  const std::string unnamed = writer.complete([&] {
    if (recipe_.stop.stop_requested()) throw Interrupted(kWillResume);
  });
  audit(reader_, writer.counts(), recipe_, read_whole, log_);
  if (observer_.completed) observer_.completed(unnamed);
  writer.commit();
}

int Job::piece_count() const {
  if (reader_.input().is_pipe() || !target_.can_be_joined() || !recipe_.output.max_bytes.empty()) {
    throw UsageError(
        "{}: this job cannot be made in pieces; that needs a file as the input, an output that can resume, and no "
        "-max-bytes",
        target_.path());
  }
  return most_frames() > 0 ? 1 : Pieces::count_for(expected_seconds());
}

int Job::plan_pieces() const {
  const int count = piece_count();
  Pieces(target_.path()).save_matches(matches_.known() ? matches_.known() : survey_->timeline);
  return count;
}

int64_t Job::make_piece(int number) {
  const int count = piece_count();
  if (number > count) throw UsageError("-piece {}: this job has {} pieces", number, count);
  const Pieces pieces(target_.path());
  if (!is_folder(pieces.folder())) throw Error("{}: run the same command with -piece plan first", target_.path());
  const OutputFile lock(pieces.path_of(number) + ".lock", Overwrite(true));
  media::Writer writer = open_writer(Route::kJournalOnly);
  announce();
  SavedWork saved(pieces.path_of(number), keys_for(writer), target_.path(), log_);
  frames_ = saved.earlier().frames;
  if (saved.earlier().finished) return frames_;
  const auto cut = [&](int before) {
    if (before == 0 || before == count) return OutputTime(before == 0 ? -kForever : kForever);
    return clock_.time_of(clock_.timing().first_frame +
                          std::llround(expected_seconds() * before / count / av_q2d(clock_.timing().time_base)));
  };
  writer.keep(saved.journal());
  write(writer, without(saved.earlier(), reader_.edits().part(cut(number - 1), cut(number))));
  if (recipe_.stop.stop_requested()) throw Interrupted(kWillResume);
  writer.complete([] {});
  if (!saved.journal().finish()) throw Error("{}: cannot write: {}", saved.path(), system_error_text());
  return frames_;
}

int64_t Job::join_pieces() {
  const int count = piece_count();
  const Pieces pieces(target_.path());
  media::Writer writer = open_writer(Route::kThroughJournal);
  if (!writer.has_journal()) throw UsageError("{}: pieces can be joined only into a file", target_.path());
  announce();
  const JournalKeys keys = keys_for(writer);
  for (int number = 1; number <= count; ++number) {
    const auto piece = saved_state(pieces.path_of(number), keys);
    if (!piece.finished) {
      throw Error("{}: piece {} of {} cannot be joined: {}; make it with -piece {}", target_.path(), number, count,
                  piece.problem.empty() ? "it is not finished" : piece.problem, number);
    }
    writer.add_journal(pieces.path_of(number), piece.frames);
    frames_ += piece.frames;
    last_frame_ = std::max(last_frame_, piece.last_frame);
  }
  if (frames_ == most_frames()) end_tracks_after(last_frame_, 1);
  for (SourceTime time = reader_.edits().only_span().start(); !reader_.finished(); time += 1s)
    writer.write({nullptr, reader_.packets_until(time)});
  throw_if_stopped(recipe_.stop);
  finish(writer, false);
  remove_folder(pieces.folder());
  return frames_;
}

EditList Job::without(const media::JournalState& saved, const EditList& edits) const {
  return saved.frames > 0 ? edits.part(clock_.time_of(saved.last_frame) + Duration(1)) : edits;
}

void Job::end_tracks_after(int64_t timestamp, int64_t frames) {
  reader_.end_at(reader_.edits().source_time(clock_.time_of(clock_.after(timestamp, frames))));
}

void Job::write(media::Writer& writer, const EditList& edits) {
  FrameRun::Wanted wanted{edits, engine_.planner().warm_up(av_q2d(reader_.rate()))};
  if (most_frames() > 0) wanted.count = most_frames() - frames_;
  if (reads_past_the_end() || recipe_.input.warm_up) {
    // The footage goes on past the list's end. A frame that is at that end, but for its rounded time, is left out.
    const Span& span = edits.only_span();
    const double rounding = (engine_.retiming().makes_frames() ? 0.0004 : 0.001) / std::max(span.speed, 1.0);
    wanted.edits = edits.part(edits.part_start(), edits.output_time(span.until) - duration_of(rounding));
  }
  if (recipe_.input.warm_up) return write_warmed_up(writer, wanted);
  write_from(footage_, wanted, [&](Chunk chunk) {
    writer.write(std::move(chunk));
    grew(writer.bytes_so_far());
  });
}

void Job::write_from(Footage& footage, const FrameRun::Wanted& wanted, const FrameRun::Sink& sink) {
  const OutputTime start = clock_.time_of(clock_.timing().first_frame);
  const double length = expected_seconds();
  FrameRun(footage, engine_, clock_, canvas_, stop_).run(wanted, [&](Chunk chunk) {
    if (chunk.frame) {
      last_frame_ = chunk.frame->pts;
      observer_.advanced(
          {++frames_, length > 0 ? std::min(seconds_of(clock_.time_of(last_frame_) - start) / length, 1.0) : -1});
    }
    sink(std::move(chunk));
  });
}

/// The frames come from a second reading of the input, which starts earlier and ends later. The first gives the other
/// tracks.
void Job::write_warmed_up(media::Writer& writer, FrameRun::Wanted wanted) {
  media::ReaderSetup setup = reader_setup();
  setup.wants_packets = false;
  setup.options.max_frames = 0;
  setup.lead_in = engine_.planner().warm_up(av_q2d(reader_.rate()));
  setup.lead_out = 1s;
  Footage wider(input_, recipe_.settings, setup, log_);
  wanted.edits = wanted.edits.part(clock_.time_of(clock_.timing().first_frame));

  SourceTime time = wanted.edits.only_span().start();
  const auto write_packets_until = [&](SourceTime end) {
    for (; time < end && !reader_.finished(); time += 100ms) writer.write({nullptr, reader_.packets_until(time)});
  };
  write_from(wider, wanted, [&](Chunk chunk) {
    if (chunk.frame) write_packets_until(wanted.edits.source_time(clock_.time_of(chunk.frame->pts)) - 100ms);
    writer.write(std::move(chunk));
  });
  if (frames_ == most_frames()) end_tracks_after(last_frame_, 1);
  if (share_.kind != Share::Kind::kPiece) write_packets_until(SourceTime::max());
}

/// A length that a file declares can be wrong, and a pipe declares none, so this waits for the last frame.
void Job::warn_of_late_cues() const {
  const double last = seconds_of(clock_.time_of(last_frame_));
  for (const LutCue& cue : recipe_.settings.of<LutSettings>().cues) {
    if (cue.time <= last + kTimeSlack) continue;
    log_.warn("-lut-at {}={} has no effect: the last frame of {} is at {}", cue.time,
              cue.file.empty() ? "off" : cue.file, reader_.input().name(), clock_time(last));
  }
}

}  // namespace smashpost
