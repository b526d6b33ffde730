#include "jobs/frame_run.h"

#include <future>

#include "jobs/interrupt.h"

namespace smashpost {

FrameRun::FrameRun(Footage& footage, Processor& processor, const OutputClock& clock, const media::Canvas& canvas,
                   std::stop_source stop)
    : footage_(footage),
      processor_(processor),
      clock_(clock),
      canvas_(canvas),
      stop_(std::move(stop)),
      time_base_(footage.reader().time_base()),
      // Float frames are so large that each one waiting costs more in cache misses than it smooths out.
      decoded_(media::format_of(footage.reader().model()).layout->sample() == Sample::kF32 ? 1 : kQueueLength) {}

/// When one thread fails, the other two must not wait for it.
template <typename Work>
void FrameRun::guarded(Work work) {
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

void FrameRun::run(const Wanted& wanted, const Sink& sink) {
  wanted_ = wanted;
  processor_.set_origin(clock_.retimer_origin());
  const auto write = [&] {
    while (std::optional<media::Chunk> chunk = processed_.pop()) sink(std::move(*chunk));
  };
  std::future<void> reading;
  std::future<void> writing;
  guarded([&] {
    try {
      reading = std::async(std::launch::async, [&] { guarded([&] { read(); }); });
      writing = std::async(std::launch::async, [&] { guarded([&] { write(); }); });
    } catch (const std::system_error& error) {
      throw Error("the system allows no more threads ({}); lower -threads, or raise the limit on processes",
                  error.what());
    }
    process();
  });
  reading.get();
  writing.get();
}

void FrameRun::read() {
  while (std::optional<Shot> shot = footage_.next()) {
    if (!decoded_.push(std::move(*shot))) break;
  }
  decoded_.close();
}

void FrameRun::process() {
  while (std::optional<Shot> shot = decoded_.pop()) {
    if (stopped()) break;
    pass_on(std::move(shot->chunk.packets));
    if (!shot->chunk.frame) continue;
    if (av_rescale_q(shot->chunk.frame->pts, time_base_, media::kMicroseconds) < wanted_.skip_before) {
      skipped_ = std::move(shot);
      continue;
    }
    if (skipped_) push(*std::exchange(skipped_, std::nullopt));
    push(std::move(*shot));
    // With no packets to wait for, nothing is left to read once the last frame that is wanted is out.
    if (wanted_.count == 0 && !footage_.has_packets() && std::ranges::none_of(in_flight_, &InFlight::wanted)) break;
  }
  decoded_.close();
  processor_.end_pushing();
  submit_retimed();
  while (!in_flight_.empty() && !stopped()) finish_oldest();
  processed_.close();
}

void FrameRun::push(Shot shot) {
  const auto owner = std::make_shared<const Shot>(std::move(shot));
  Input input = footage_.input_of(*owner);
  input.owner = owner;
  input.origin = owner;
  processor_.push(std::move(input));
  submit_retimed();
}

void FrameRun::submit_retimed() {
  const int64_t rounding = std::llround(media::kSecond / 1000.0 * std::min(clock_.timing().speed, 1.0) *
                                        (processor_.retiming().makes_frames() ? 0.4 : 1));
  while (std::optional<Input> input = stopped() ? std::nullopt : processor_.next_retimed(canvas_.format())) {
    const AVFrame& source = *static_cast<const Shot*>(input->origin.get())->chunk.frame;
    const int64_t timestamp = clock_.timestamp_of(*input, source);
    if (clock_.reader_time(timestamp) + rounding >= wanted_.until || timestamp > wanted_.last) wanted_.count = 0;
    const bool wanted = timestamp >= wanted_.from && wanted_.count > 0;
    if (wanted) --wanted_.count;
    // A frame past the end is needed only as the neighbour of one that is still waiting.
    if (!wanted && wanted_.count == 0 && std::ranges::none_of(in_flight_, &InFlight::wanted)) continue;
    const InFlight& next =
        in_flight_.emplace_back(InFlight{std::move(*input), {canvas_.frame_for(source, timestamp)}, wanted});
    processor_.submit(next.input, media::view_of(*next.result.frame));
    while (processor_.full()) finish_oldest();
  }
}

/// Packets keep their order, and frames that wait for later ones go on waiting unless that would hold too many.
void FrameRun::pass_on(std::vector<media::PacketPtr> packets) {
  constexpr size_t kMostPackets = 4096;
  while (!in_flight_.empty() && in_flight_.back().result.packets.size() > kMostPackets) finish_oldest();
  if (!in_flight_.empty()) {
    std::ranges::move(packets, std::back_inserter(in_flight_.back().result.packets));
  } else if (!packets.empty()) {
    processed_.push({nullptr, std::move(packets)});
  }
}

void FrameRun::finish_oldest() {
  processor_.finish_oldest();
  InFlight& oldest = in_flight_.front();
  if (!oldest.wanted) oldest.result.frame.reset();
  processed_.push(std::move(oldest.result));
  in_flight_.pop_front();
}

}  // namespace smashpost
