#include "jobs/frame_run.h"

namespace smashpost {

FrameRun::FrameRun(Footage& footage, Engine& engine, const OutputClock& clock, const media::Canvas& canvas,
                   std::stop_source stop)
    : footage_(footage),
      engine_(engine),
      clock_(clock),
      canvas_(canvas),
      stop_(std::move(stop)),
      output_{canvas.format(), [this](const Frame& frame) { return surface_for(frame); },
              footage.reader().input().is_pipe() ? std::stop_token() : stop_.get_token()},
      // Float frames are so large that each one waiting costs more in cache misses than it smooths out.
      decoded_(media::format_of(footage.reader().model()).layout->sample() == Sample::kF32 ? 1 : kQueueLength) {}

/// When one thread fails, the other two must not wait for it.
void FrameRun::guarded(const std::function<void()>& work) {
  try {
    work();
  } catch (...) {
    failed_ = true;
    stop_.request_stop();
    decoded_.close();
    processed_.close();
    throw;
  }
}

std::future<void> FrameRun::start_thread(const std::function<void()>& work) {
  if (engine_.executor().size() == 1) return {};
  try {
    return std::async(std::launch::async, [this, work] { guarded(work); });
  } catch (const std::system_error&) {
    return {};
  }
}

void FrameRun::run(const Wanted& wanted, const Sink& sink) {
  wanted_ = wanted;
  engine_.editor().set_edits(footage_.edits(), clock_.origin());
  if (wanted.edits.part_start() > OutputTime(-kForever)) footage_.skip_to(wanted.first_needed());
  std::future<void> reading = start_thread([&] {
    while (std::optional<Footage::Item> item = footage_.next()) {
      if (!decoded_.push(std::move(*item))) break;
    }
    decoded_.close();
  });
  std::future<void> writing = start_thread([&] {
    while (std::optional<media::Chunk> chunk = processed_.pop()) sink(std::move(*chunk));
  });
  guarded([&] {
    write_ = writing.valid() ? Sink([&](media::Chunk chunk) { processed_.push(std::move(chunk)); }) : sink;
    process([&] { return reading.valid() ? decoded_.pop() : footage_.next(); });
  });
  if (reading.valid()) reading.get();
  if (writing.valid()) writing.get();
}

void FrameRun::process(const std::function<std::optional<Footage::Item>()>& next) {
  const SourceTime first_needed = wanted_.first_needed();
  SharedFrame skipped;  // The latest frame that was too early may still be showing.
  while (std::optional<Footage::Item> item = next()) {
    if (stopped()) break;
    pass_on(std::move(item->packets));
    if (!item->frame) continue;
    if (item->frame->source_time < first_needed) {
      skipped = item->frame;
      continue;
    }
    if (skipped) send(std::exchange(skipped, nullptr));
    send(std::exchange(item->frame, nullptr));
    // With no packets to wait for, nothing is left to read once the last frame that is wanted is out.
    if (!wants_more() && !footage_.has_packets()) break;
  }
  decoded_.close();
  send(nullptr);
  processed_.close();
}

void FrameRun::send(const SharedFrame& frame) {
  engine_.send(frame);
  while (!stopped() && engine_.receive(Urgency::kWhenFull, output_)) write_oldest();
}

bool FrameRun::wants_more() const { return wanted_.count > 0 || std::ranges::any_of(pending_, &Pending::wanted); }

std::optional<Surface> FrameRun::surface_for(const Frame& frame) {
  const int64_t timestamp = clock_.timestamp_of(frame);
  const OutputTime time = clock_.time_of(timestamp);
  if (time >= wanted_.edits.part_end()) wanted_.count = 0;
  // A frame past the end is needed only as the neighbour of one that is still waiting.
  if (!wants_more()) return std::nullopt;
  const bool wanted = time >= wanted_.edits.part_start() && wanted_.count > 0;
  if (wanted) --wanted_.count;
  pending_.push_back({{canvas_.frame_for(Footage::decoded(frame), timestamp, *engine_.mapped_memory())}, wanted});
  return media::view_of(*pending_.back().chunk.frame);
}

/// Packets keep their order, and frames that wait for later ones go on waiting unless that would hold too many.
void FrameRun::pass_on(std::vector<media::PacketPtr> packets) {
  constexpr size_t kMostPackets = 4096;
  while (!pending_.empty() && pending_.back().chunk.packets.size() > kMostPackets) {
    engine_.receive(Urgency::kNow);
    write_oldest();
  }
  if (!pending_.empty()) {
    std::ranges::move(packets, std::back_inserter(pending_.back().chunk.packets));
  } else if (!packets.empty()) {
    write_({nullptr, std::move(packets)});
  }
}

void FrameRun::write_oldest() {
  Pending oldest = std::move(pending_.front());
  pending_.pop_front();
  if (!oldest.wanted) oldest.chunk.frame.reset();
  write_(std::move(oldest.chunk));
}

}  // namespace smashpost
