#pragma once

#include <cassert>
#include <optional>
#include <vector>

#include "time/time.h"

namespace smashpost {

/// A stretch of the source, and how fast it plays.
struct Span {
  /// Without this, the span starts where the source does, and a file made from it keeps the source's timestamps.
  std::optional<SourceTime> from;
  SourceTime until{kForever};
  double speed = 1;

  [[nodiscard]] SourceTime start() const { return from.value_or(SourceTime()); }
};

/// The map between the source's time and the output's: spans of the source that play one after another, starting at
/// output time 0. Trimming, a match and a change of speed all make one. It is a plain value.
///
/// The first span reaches back before its start, and the last goes on past its end, so that the frames which warm the
/// effects up have times too.
class EditList {
 public:
  /// The default list is the whole source at its own speed.
  EditList() : spans_(1) {}
  EditList(const Span& span) : spans_{span} {}
  /// The spans must be in order, and must not overlap.
  explicit EditList(std::vector<Span> spans);

  /// A time that lies between two spans gives the moment of the cut.
  [[nodiscard]] OutputTime output_time(SourceTime time) const;
  [[nodiscard]] SourceTime source_time(OutputTime time) const;
  /// For code that cannot yet follow a cut from one span to the next, such as the reader and the sound.
  [[nodiscard]] const Span& only_span() const {
    assert(spans_.size() == 1);
    return spans_.front();
  }

  /// Returns the list for one piece of a job, or for what a stopped job has left to do. Every frame keeps its time, and
  /// only those from `from` up to `until` are made.
  [[nodiscard]] EditList part(OutputTime from, OutputTime until = OutputTime(kForever)) const;
  /// The bounds of that part. A whole list has none, and gives kForever either way.
  [[nodiscard]] OutputTime part_start() const { return part_start_; }
  [[nodiscard]] OutputTime part_end() const { return part_end_; }

 private:
  std::vector<Span> spans_;
  OutputTime part_start_{-kForever};
  OutputTime part_end_{kForever};
};

}  // namespace smashpost
