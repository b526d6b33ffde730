#include "jobs/transcode.h"

#include <atomic>

#include "base/text.h"
#include "config/lut_settings.h"
#include "jobs/frame_run.h"
#include "jobs/interrupt.h"

namespace smashpost {
namespace {

using media::Chunk;

std::string describe(const Plan& plan, const media::VideoReader& reader, AVRational output_rate,
                     const RetimeSettings& retiming, const std::string& backend) {
  std::string steps = plan.description;
  if (retiming.makes_frames()) {
    const double duration = 1 / (av_q2d(reader.rate()) * retiming.speed);
    const bool blurs = retiming.open_seconds(av_q2d(output_rate), duration) > 0;
    steps = fmt::format("{}{} along the motion{}{}",
                        retiming.speed != 1 ? fmt::format("{:g}x speed, ", retiming.speed) : "",
                        blurs ? "blur" : "new frames", steps.empty() ? "" : " > ", steps);
  }
  std::string rate = reader.input().is_still() ? "still" : fmt::format("{:.5g} fps", av_q2d(reader.rate()));
  if (av_cmp_q(output_rate, reader.rate()) != 0) rate += fmt::format(" to {:.5g} fps", av_q2d(output_rate));
  return fmt::format(
      "{} {}x{} {}: {}, on {}", kSourceNames.at(static_cast<size_t>(plan.source)), plan.input.size.width,
      plan.input.size.height, rate,
      steps.empty() ? "nothing to change (add -lut FILE, or -source render if the frames were never post-processed)"
                    : steps,
      backend);
}

class Pipeline {
 public:
  Pipeline(const Transcode& job, const Recipe& recipe, const Observer& observer, const Log& log)
      : recipe_(recipe),
        input_(job.input),
        observer_(observer),
        log_(log),
        target_(job.output, recipe.output),
        processor_(recipe.settings, log, recipe.device),
        matches_(job.input, recipe, job.matches, observer.scanning, log),
        footage_(job.input, recipe.settings, reader_setup(), log),
        reader_(footage_.reader()),
        clock_(footage_, recipe.settings.of<RetimeSettings>(), recipe.input.warm_up),
        canvas_(target_, reader_, processor_.output_size({reader_.model().width, reader_.model().height})),
        overwrite_(job.overwrite, footage_.files()) {
    // A scan can take minutes, so a name that is taken is refused first.
    if (!job.dry_run && job.output != "-" && !target_.is("null")) overwrite_.check(job.output);
    if (recipe.input.warm_up && reader_.input().is_pipe())
      throw UsageError("-warm-up reads {} twice, which a pipe does not allow", reader_.input().name());
    // Each frame of a retimed output is at a known time, and so a count of them is a length.
    if (retimes() && most_frames() > 0)
      reader_.end_at(clock_.reader_time(clock_.after(clock_.timing().first_frame, most_frames())));
    if (reader_.input().is_still() && processor_.retiming().makes_frames())
      throw UsageError("{}: -interpolate and -speed need a video, and this is one picture", reader_.input().name());
    media::ReaderSetup scanned = reader_setup();
    if (reader_.end() != INT64_MAX && retimes())
      scanned.options.duration = static_cast<double>(reader_.end()) / media::kSecond;
    processor_.set_survey(matches_.survey(reader_, *reader_.first_frame(), scanned, processor_.planner()));
  }

  void plan() {
    const auto& covered = matches_.covered();
    const Plan& plan =
        processor_.prepare(media::format_of(reader_.model()), canvas_.format(), footage_.seconds(reader_.model()),
                           Planner::luts_of(covered.empty() ? nullptr : &covered.front().second));
    summary_ = describe(plan, reader_, clock_.timing().rate, processor_.retiming(), processor_.backend_name());
    if (!matches_.summary().empty()) summary_ += "; " + matches_.summary();
  }
  void announce() const { observer_.planned(summary_); }

  int64_t run() {
    media::Writer writer(target_, reader_, canvas_, clock_.timing(), overwrite_, recipe_.settings.threads, chapters(),
                         log_);
    announce();
    if (target_.is_single_image() && !reader_.input().is_still() && recipe_.input.max_frames != 1) {
      log_.warn("{}: only the first frame is written; put %04d in the name for them all", target_.path());
    }
    recipe_.input.warm_up ? write_warmed_up(writer)
                          : write(footage_, {.until = processor_.retiming().makes_frames() ? reader_.end() : INT64_MAX},
                                  [&](Chunk chunk) { writer.write(std::move(chunk)); });
    if (caught_signal() != 0) throw Interrupted();
    warn_of_late_cues();
    const std::string unnamed = writer.complete();
    if (observer_.completed) observer_.completed(unnamed);
    writer.commit();
    return frames_;
  }

 private:
  [[nodiscard]] bool retimes() const { return recipe_.settings.of<RetimeSettings>().retimes(); }
  /// 0 is no limit.
  [[nodiscard]] int most_frames() const { return target_.is_single_image() ? 1 : recipe_.input.max_frames; }

  [[nodiscard]] media::ReaderSetup reader_setup() const {
    media::ReaderSetup setup{matches_.input_options(), recipe_.settings.threads,
                             !target_.is_images() && !target_.is("null"), !target_.is_mp4_family(),
                             [this] { return stopped(); }};
    setup.options.max_frames = retimes() ? 0 : most_frames();
    // The last frames are made from some that lie past the end.
    if (processor_.retiming().makes_frames()) setup.lead_out = 0.5;
    return setup;
  }

  /// One for each match, where there are several.
  [[nodiscard]] std::vector<media::Chapter> chapters() const {
    std::vector<media::Chapter> chapters;
    for (const auto& [number, match] : matches_.covered())
      chapters.push_back({match.start, match.end, fmt::format("Match {}", number)});
    if (chapters.size() < 2) chapters.clear();
    return chapters;
  }

  /// A length that a file declares can be wrong, and a pipe declares none, so this waits for the last frame.
  void warn_of_late_cues() const {
    const double last = clock_.seconds(last_frame_);
    for (const LutCue& cue : recipe_.settings.of<LutSettings>().cues) {
      if (cue.time <= last + kTimeSlack) continue;
      log_.warn("-lut-at {}={} has no effect: the last frame of {} is at {}", cue.time,
                cue.file.empty() ? "off" : cue.file, reader_.input().name(), clock_time(last));
    }
  }

  [[nodiscard]] bool stopped() const { return failed_ || caught_signal() != 0; }

  void write(Footage& footage, FrameRun::Wanted wanted, const FrameRun::Sink& sink) {
    if (most_frames() > 0) wanted.count = most_frames();
    const double start = clock_.seconds(clock_.timing().first_frame);
    double length = reader_.expected_seconds() / clock_.timing().speed;
    if (most_frames() > 0) length = std::min(length, most_frames() / av_q2d(clock_.timing().rate));
    FrameRun(footage, processor_, clock_, canvas_, failed_).run(wanted, [&](Chunk chunk) {
      if (chunk.frame) {
        last_frame_ = chunk.frame->pts;
        observer_.advanced(
            {++frames_, length > 0 ? std::min((clock_.seconds(last_frame_) - start) / length, 1.0) : -1});
      }
      sink(std::move(chunk));
    });
  }

  /// The frames come from a second reading of the input, which starts earlier and ends later. The first gives the
  /// other tracks.
  void write_warmed_up(media::Writer& writer) {
    media::ReaderSetup setup = reader_setup();
    setup.wants_packets = false;
    setup.options.max_frames = 0;
    setup.frames_from = -processor_.warm_up_seconds(av_q2d(reader_.rate()));
    setup.lead_out = 1;
    Footage wider(input_, recipe_.settings, setup, log_);
    write(wider, {clock_.timing().first_frame, reader_.end()}, [&](Chunk chunk) {
      if (chunk.frame) chunk.packets = reader_.packets_until(clock_.reader_time(chunk.frame->pts));
      writer.write(std::move(chunk));
    });
    if (frames_ == most_frames()) reader_.end_at(clock_.reader_time(clock_.after(last_frame_, 1)));
    for (int64_t time = clock_.reader_time(last_frame_); !reader_.finished(); time += media::kSecond)
      writer.write({nullptr, reader_.packets_until(time)});
  }

  const Recipe& recipe_;
  std::string input_;
  const Observer& observer_;
  const Log& log_;
  std::atomic<bool> failed_ = false;
  media::Target target_;
  Processor processor_;
  JobMatches matches_;
  Footage footage_;
  media::VideoReader& reader_;
  OutputClock clock_;
  media::Canvas canvas_;
  Overwrite overwrite_;
  std::string summary_;
  int64_t frames_ = 0;
  int64_t last_frame_ = 0;  ///< Its timestamp.
};

}  // namespace

int64_t transcode(const Transcode& job, const Recipe& recipe, const Observer& observer, const Log& log) {
  try {
    Pipeline pipeline(job, recipe, observer, log);
    pipeline.plan();
    if (!job.dry_run) return pipeline.run();
    pipeline.announce();
    return 0;
  } catch (const Error&) {
    if (caught_signal() != 0) throw Interrupted();  // The error only reports a read that the signal cut short.
    throw;
  }
}

}  // namespace smashpost
