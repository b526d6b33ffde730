#include "jobs/transcode.h"

#include <atomic>
#include <future>

#include "base/queue.h"
#include "base/text.h"
#include "config/lut_settings.h"
#include "jobs/footage.h"
#include "jobs/interrupt.h"
#include "media/write/writer.h"

namespace smashpost {
namespace {

using media::Chunk;

std::string describe(const Plan& plan, const media::VideoReader& reader, const std::string& backend) {
  const std::string steps = plan.description;
  const std::string rate = reader.input().is_still() ? "still" : fmt::format("{:.5g} fps", av_q2d(reader.rate()));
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
        observer_(observer),
        log_(log),
        target_(job.output, recipe.output),
        processor_(recipe.settings, log, recipe.device),
        matches_(job.input, recipe, job.matches, observer.scanning, log),
        footage_(job.input, recipe.settings, reader_setup(), log),
        reader_(footage_.reader()),
        canvas_(target_, reader_, processor_.output_size({reader_.model().width, reader_.model().height})),
        overwrite_(job.overwrite, footage_.files()) {
    // A scan can take minutes, so a name that is taken is refused first.
    if (!job.dry_run && job.output != "-" && !target_.is("null")) overwrite_.check(job.output);
    processor_.set_survey(matches_.survey(reader_, *reader_.first_frame(), reader_setup(), processor_.planner()));
  }

  void plan() {
    const auto& covered = matches_.covered();
    const Plan& plan =
        processor_.prepare(media::format_of(reader_.model()), canvas_.format(), footage_.seconds(reader_.model()),
                           Planner::luts_of(covered.empty() ? nullptr : &covered.front().second));
    summary_ = describe(plan, reader_, processor_.backend_name());
    if (!matches_.summary().empty()) summary_ += "; " + matches_.summary();
  }
  void announce() const { observer_.planned(summary_); }

  int64_t run() {
    media::Writer writer(target_, reader_, canvas_, overwrite_, recipe_.settings.threads, chapters(), log_);
    announce();
    if (target_.is_single_image() && !reader_.input().is_still() && recipe_.input.max_frames != 1) {
      log_.warn("{}: only the first frame is written; put %04d in the name for them all", target_.path());
    }
    auto reading = std::async(std::launch::async, [&] { guarded([&] { read(); }); });
    auto writing = std::async(std::launch::async, [&] { guarded([&] { write(writer); }); });
    guarded([&] { process(); });
    reading.get();
    writing.get();
    if (caught_signal() != 0) throw Interrupted();
    warn_of_late_cues();
    const std::string unnamed = writer.complete();
    if (observer_.completed) observer_.completed(unnamed);
    writer.commit();
    return frames_;
  }

 private:
  /// A chunk whose frame is in the engine.
  struct InFlight {
    Shot source;
    media::FramePtr result;
  };

  [[nodiscard]] media::ReaderSetup reader_setup() const {
    media::ReaderSetup setup{matches_.input_options(), recipe_.settings.threads,
                             !target_.is_images() && !target_.is("null"), !target_.is_mp4_family(),
                             [this] { return stopped(); }};
    if (target_.is_single_image()) setup.options.max_frames = 1;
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
    for (const LutCue& cue : recipe_.settings.of<LutSettings>().cues) {
      if (cue.time <= last_time_ + kTimeSlack) continue;
      log_.warn("-lut-at {}={} has no effect: the last frame of {} is at {}", cue.time,
                cue.file.empty() ? "off" : cue.file, reader_.input().name(), clock_time(last_time_));
    }
  }

  [[nodiscard]] bool stopped() const { return failed_ || caught_signal() != 0; }

  /// When one thread fails, the other two must not wait for it.
  template <typename Work>
  void guarded(Work work) {
    try {
      work();
    } catch (...) {
      failed_ = true;
      decoded_.close();
      processed_.close();
      throw;
    }
  }

  void read() {
    while (std::optional<Shot> shot = footage_.next()) {
      if (!decoded_.push(std::move(*shot))) break;
    }
    decoded_.close();
  }

  void process() {
    while (std::optional<Shot> shot = decoded_.pop()) {
      if (stopped()) break;
      if (!shot->chunk.frame) {
        pass_on(std::move(shot->chunk));
        continue;
      }
      media::FramePtr result = canvas_.frame_for(*shot->chunk.frame);
      const InFlight& next = in_flight_.emplace_back(InFlight{std::move(*shot), std::move(result)});
      last_time_ = footage_.seconds(*next.source.chunk.frame);
      processor_.submit(footage_.input_of(next.source), media::view_of(*next.result));
      while (processor_.full()) finish_oldest();
    }
    decoded_.close();
    while (!in_flight_.empty() && !stopped()) finish_oldest();
    processed_.close();
  }

  /// Packets keep their order, and frames that wait for later ones go on waiting unless that would hold too many.
  void pass_on(Chunk chunk) {
    constexpr size_t kMostPackets = 4096;
    while (!in_flight_.empty() && in_flight_.back().source.chunk.packets.size() > kMostPackets) finish_oldest();
    if (in_flight_.empty()) {
      processed_.push(std::move(chunk));
    } else {
      std::move(chunk.packets.begin(), chunk.packets.end(), std::back_inserter(in_flight_.back().source.chunk.packets));
    }
  }

  void finish_oldest() {
    processor_.finish_oldest();
    processed_.push({std::move(in_flight_.front().result), std::move(in_flight_.front().source.chunk.packets)});
    in_flight_.pop_front();
  }

  void write(media::Writer& writer) {
    const double start = footage_.seconds(reader_.model());
    const double length = reader_.expected_seconds();
    while (std::optional<Chunk> chunk = processed_.pop()) {
      if (chunk->frame)
        observer_.advanced(
            {++frames_, length > 0 ? std::min((footage_.seconds(*chunk->frame) - start) / length, 1.0) : -1});
      writer.write(std::move(*chunk));
    }
  }

  static constexpr size_t kQueueLength = 3;

  const Recipe& recipe_;
  const Observer& observer_;
  const Log& log_;
  std::atomic<bool> failed_ = false;
  media::Target target_;
  std::deque<InFlight> in_flight_;  ///< Outlives the processor, which reads these frames.
  Processor processor_;
  JobMatches matches_;
  Footage footage_;
  const media::VideoReader& reader_;
  media::Canvas canvas_;
  Overwrite overwrite_;
  std::string summary_;
  /// Float frames are so large that each one waiting costs more in cache misses than it smooths out.
  Queue<Shot> decoded_{media::format_of(reader_.model()).layout->sample() == Sample::kF32 ? 1 : kQueueLength};
  Queue<Chunk> processed_{kQueueLength};
  int64_t frames_ = 0;
  double last_time_ = 0;  ///< In seconds of the output.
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
