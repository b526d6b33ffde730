#pragma once

#include <atomic>
#include <future>

#include "base/queue.h"
#include "engine/engine.h"
#include "jobs/output_clock.h"
#include "media/write/writer.h"

namespace smashpost {

/// Takes footage through the engine to whatever writes it. Reading and writing each have a thread beside the caller's,
/// unless the job is to use only one, or the system allows no more.
class FrameRun {
 public:
  /// Says which of the engine's frames are written.
  struct Wanted {
    EditList edits;             ///< Only the frames in this list's part are written.
    Duration warm_up{};         ///< The source's frames for this long before that part only warm the effects up.
    int64_t count = INT64_MAX;  ///< No more than this many frames are written.

    [[nodiscard]] SourceTime first_needed() const { return edits.source_time(edits.part_start()) - warm_up; }
  };
  /// Gets each finished frame, and the packets that the footage had round it.
  using Sink = std::function<void(media::Chunk)>;

  /// The first four must outlive it. The footage's reader must be watching `stop`, which is set if any thread fails.
  FrameRun(Footage& footage, Engine& engine, const OutputClock& clock, const media::Canvas& canvas,
           std::stop_source stop);
  FrameRun(const FrameRun&) = delete;
  FrameRun& operator=(const FrameRun&) = delete;
  ~FrameRun() { engine_.flush(); }

  /// Returns when the footage ends, or the job is stopped. On a pipe, a stop ends the footage.
  void run(const Wanted& wanted, const Sink& sink);

 private:
  /// What will be written for a frame that the engine is drawing.
  struct Pending {
    media::Chunk chunk;
    bool wanted = true;
  };

  void guarded(const std::function<void()>& work);
  /// Returns an invalid future if the work is to have no thread of its own.
  std::future<void> start_thread(const std::function<void()>& work);
  [[nodiscard]] bool stopped() const { return failed_ || footage_.reader().input().is_stopped(); }
  void process(const std::function<std::optional<Footage::Item>()>& next);
  void send(const SharedFrame& frame);
  std::optional<Surface> surface_for(const Frame& frame);
  [[nodiscard]] bool wants_more() const;
  void pass_on(std::vector<media::PacketPtr> packets);
  void write_oldest();

  static constexpr size_t kQueueLength = 3;
  Footage& footage_;
  Engine& engine_;
  const OutputClock& clock_;
  const media::Canvas& canvas_;
  std::stop_source stop_;
  std::atomic<bool> failed_ = false;
  Engine::Output output_;
  Wanted wanted_;
  Sink write_;
  std::deque<Pending> pending_;
  Queue<Footage::Item> decoded_;
  Queue<media::Chunk> processed_{kQueueLength};
};

}  // namespace smashpost
