#pragma once

#include <functional>
#include <memory>

#include "media/read/video_reader.h"
#include "plan/planner.h"

namespace smashpost::scan {

/// A recording that is read ahead of its job.
struct Source {
  std::string path;
  media::ReaderSetup setup;  ///< With no trimming: each read has its own.
  const Planner& planner;
  Executor executor;
  std::function<void(double fraction)> advanced = [](double) {};

  Source(std::string path, media::ReaderSetup setup, const Planner& planner, Executor executor);
  /// A reader for the seconds from `from` to `until`. It warns of nothing, since the job itself will.
  [[nodiscard]] std::unique_ptr<media::VideoReader> open(double from, double until, double key_frame_gap = 0,
                                                         bool rough = false) const;
  /// The frame as the planner takes it.
  [[nodiscard]] FrameView view_of(const AVFrame& frame) const;
  /// Returns the game's rectangle as `-game` or else the match gives it, where either does.
  [[nodiscard]] std::optional<Rectangle> game_in(const Match& match, Size frame) const;

  /// Passes about `count` frames of a match to `take`, until that returns false. They are key frames from all over it,
  /// and then others from its first part unless `is_enough` says that the key frames were.
  void sample(const Match& match, int count, const std::function<bool(const FrameView&)>& take,
              const std::function<bool()>& is_enough) const;
};

inline constexpr double kToTheEnd = 1e9;

/// The matches between two times, in seconds of the source. A match that reaches past either is cut off there.
Timeline find_matches(const Source& source, double from, double until);
/// The same for a still, whose one frame has been read already.
Timeline find_match_in_still(const Source& source, const AVFrame& still);

/// Returns the folder of the stage that a match is on, or an empty string where that is not sure.
std::string recognise_stage(const Source& source, const Match& match);
/// Returns the same for a still, whose one frame has been read already.
std::string recognise_stage(const Source& source, const Match& match, const AVFrame& still);

/// What stays put in each match that lies between the two times, or with `-hud auto` in all of that time if there is
/// no match. With that option it tells the user what it has found.
std::vector<screen::TimedOverlay> find_overlays(const Source& source, const Timeline& timeline, double from,
                                                double until, const Log& log);

}  // namespace smashpost::scan
