#pragma once

#include <atomic>
#include <deque>
#include <functional>

#include "base/queue.h"
#include "jobs/output_clock.h"
#include "media/write/writer.h"

namespace smashpost {

/// Takes footage through the engine to whatever writes it. Reading, processing and writing each have a thread.
class FrameRun {
 public:
  /// Which of the engine's frames are wanted. Those before them only warm the effects up.
  struct Wanted {
    int64_t from = INT64_MIN;   ///< A timestamp of the output.
    int64_t until = INT64_MAX;  ///< In microseconds of the reader's timeline.
    int64_t count = INT64_MAX;
    int64_t skip_before = INT64_MIN;  ///< In the same microseconds. Earlier frames do not even warm the effects up.
    int64_t last = INT64_MAX;         ///< A timestamp of the output.
  };
  /// Gets each finished frame, and the packets that the footage had round it.
  using Sink = std::function<void(media::Chunk)>;

  /// All four outlive it. The footage's reader stops when `stop` is set.
  FrameRun(Footage& footage, Processor& processor, const OutputClock& clock, const media::Canvas& canvas,
           std::stop_source stop);
  FrameRun(const FrameRun&) = delete;
  FrameRun& operator=(const FrameRun&) = delete;
  ~FrameRun() { processor_.flush(); }

  /// Returns when the footage ends, or a signal comes. On a pipe, a signal ends the footage.
  void run(const Wanted& wanted, const Sink& sink);

 private:
  struct InFlight {
    Input input;
    media::Chunk result;
    bool wanted = true;
  };

  template <typename Work>
  void guarded(Work work);
  [[nodiscard]] bool stopped() const { return failed_ || footage_.reader().input().is_stopped(); }
  void read();
  void process();
  void push(Shot shot);
  void submit_retimed();
  void pass_on(std::vector<media::PacketPtr> packets);
  void finish_oldest();

  static constexpr size_t kQueueLength = 3;

  Footage& footage_;
  Processor& processor_;
  const OutputClock& clock_;
  const media::Canvas& canvas_;
  std::stop_source stop_;
  AVRational time_base_;  ///< The footage's.
  std::atomic<bool> failed_ = false;
  Wanted wanted_;
  std::optional<Shot> skipped_;  ///< The latest frame that was too early. It may still be showing.
  std::deque<InFlight> in_flight_;
  Queue<Shot> decoded_;
  Queue<media::Chunk> processed_{kQueueLength};
};

}  // namespace smashpost
