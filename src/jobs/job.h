#pragma once

#include <atomic>

#include "jobs/frame_run.h"
#include "jobs/input_guard.h"
#include "jobs/saved_work.h"
#include "jobs/transcode.h"

namespace smashpost {

/// One pass from an input to an output, or to one piece of it. It is used once, by one thread.
class Job {
 public:
  /// Opens the input, scans it and makes the plan. All four must outlive it.
  Job(const Transcode& job, const Recipe& recipe, const Observer& observer, const Log& log);

  void announce() const { observer_.planned(summary_); }
  /// Writes the output, going on from any work that an earlier run saved. It returns the frames in it.
  int64_t run();

  /// Saves the scan's result for the pieces, and returns how many there are.
  [[nodiscard]] int plan_pieces() const;
  /// Returns the frames in the piece.
  int64_t make_piece(int number);
  /// Writes the output from its finished pieces, and removes them.
  int64_t join_pieces();

  /// Returns the length of the output, or 0 where the input does not say.
  [[nodiscard]] double expected_seconds() const;
  [[nodiscard]] Size output_size() const { return canvas_.format().size; }
  [[nodiscard]] double output_rate() const { return av_q2d(clock_.timing().rate); }
  [[nodiscard]] const media::VideoReader& reader() const { return reader_; }
  /// Gets the output's size so far, on the thread that writes it. It may throw to stop the job.
  std::function<void(int64_t bytes)> grew = [](int64_t) {};

 private:
  [[nodiscard]] bool retimes() const { return engine_.retiming().retimes(); }
  /// Returns 0 where there is no limit.
  [[nodiscard]] int most_frames() const { return target_.is_single_image() ? 1 : recipe_.input.max_frames; }
  [[nodiscard]] bool reads_past_the_end() const;
  [[nodiscard]] media::ReaderSetup reader_setup() const;
  [[nodiscard]] media::Canvas open_canvas();
  [[nodiscard]] media::Writer open_writer(media::Writer::Route route);
  [[nodiscard]] JournalKeys keys_for(const media::Writer& writer) const;
  [[nodiscard]] int piece_count() const;
  /// Returns the edit list without the frames that a journal already holds.
  [[nodiscard]] EditList without(const media::JournalState& saved, const EditList& edits) const;
  /// Ends the other tracks where the frame that is `frames` after `timestamp` would start.
  void end_tracks_after(int64_t timestamp, int64_t frames);
  /// Makes the frames in the list's part.
  void write(media::Writer& writer, const EditList& edits);
  void write_from(Footage& footage, const FrameRun::Wanted& wanted, const FrameRun::Sink& sink);
  void write_warmed_up(media::Writer& writer, FrameRun::Wanted wanted);
  void finish(media::Writer& writer, bool read_whole);
  void warn_of_late_cues() const;

  const Recipe& recipe_;
  std::string input_;
  Share share_;
  const Observer& observer_;
  const Log& log_;
  std::stop_source stop_;  ///< It is set by the recipe's token, and when one of the job's threads fails.
  std::stop_callback<std::function<void()>> forward_stop_;
  InputGuard guard_;
  media::Target target_;
  Engine engine_;
  JobMatches matches_;
  Footage footage_;
  media::VideoReader& reader_;
  OutputClock clock_;
  media::Canvas canvas_;
  Overwrite overwrite_;
  std::shared_ptr<const screen::Survey> survey_;
  std::string summary_;
  int64_t frames_ = 0;
  int64_t last_frame_ = 0;  ///< This is the latest frame's timestamp.
};

}  // namespace smashpost
