#include "engine/trial/race.h"

#include <cstring>
#include <deque>

#include "cpu/cpu_backend.h"
#include "frame/frame_recycler.h"
#include "step/backend_thread.h"

namespace smashpost::trial {
namespace {

using Clock = vulkan::Deadline::clock;
using Seconds = std::chrono::duration<double>;

/// Fills a frame with copies of a small picture, which takes far less time than drawing it whole.
void fill_with_tiles(const FrameView& frame, Plan plan) {
  plan.input.size = {96, 72};
  const OwnedFrame drawn_tile = input_for(plan, 0);
  const FrameView& tile = drawn_tile.view();
  for (int plane = 0; plane < frame.format.layout->planes(); ++plane) {
    const Size whole = plane_bytes(frame.format, plane);
    const Size part = plane_bytes(tile.format, plane);
    for (int y = 0; y < whole.height; ++y) {
      for (int x = 0; x < whole.width; x += part.width)
        std::memcpy(frame.planes[plane] + y * frame.strides[plane] + x,
                    tile.planes[plane] + y % part.height * tile.strides[plane], std::min(part.width, whole.width - x));
    }
  }
}

/// Feeds one back end with frames of one plan, as a job or a host would.
class Lane {
 public:
  Lane(std::unique_ptr<Backend> backend, const Plan& plan, Feed feed, std::shared_ptr<const MappedMemory> mapped)
      : plan_(plan), frames_(std::move(mapped)), backend_(std::move(backend)) {
    const Surface input = frames_.get(plan.input);
    fill_with_tiles(input, plan);
    around_ = {frame_for(input, 0), frame_for(input, 1)};
    outputs_.resize(feed == Feed::kStream ? backend_->frames_in_flight() : 1);
    for (Surface& output : outputs_) output = frames_.get(plan.output);
    backend_->configure(plan);
  }

  /// Returns the seconds that each of `count` more frames took.
  double run(int count) {
    const Clock::time_point start = Clock::now();
    for (int i = 0; i < count; ++i) {
      if (started_.size() == outputs_.size()) finish_oldest();
      const auto [before, frame] = around_;
      around_ = {frame, frame_for(frame->input, frame->index + 1)};
      complete(*frame, before, around_[1], outputs_[i % outputs_.size()], plan_, history_);
      started_.push_back(frame);
      backend_->submit(*frame);
    }
    while (!started_.empty()) finish_oldest();
    return Seconds(Clock::now() - start).count() / count;
  }

  /// Runs for about so long, given the seconds of one frame, and returns the seconds that each frame then took.
  double time(Seconds length, double first_guess) {
    const int fewest = static_cast<int>(outputs_.size());
    // The first use of each output's memory is slow, and is not counted.
    const double guess = std::min(first_guess, fewest > 1 ? run(fewest) : first_guess);
    return std::min(guess, run(static_cast<int>(std::clamp<double>(length.count() / guess, fewest, 1000))));
  }

  /// Returns the picture of the last run of one frame.
  [[nodiscard]] const FrameView& picture() const { return outputs_.front(); }

  ~Lane() {
    backend_.reset();  // It may still be reading the frames.
    for (const SharedFrame& frame : started_) frame->neighbours = {};
  }

 private:
  void finish_oldest() {
    backend_->finish_oldest();
    started_.front()->neighbours = {};  // Two neighbours would otherwise keep each other alive.
    started_.pop_front();
  }

  const Plan& plan_;
  FrameRecycler frames_;
  std::array<SharedFrame, 2> around_;  ///< These are the last frame that was started, and the next.
  std::vector<Surface> outputs_;
  std::deque<SharedFrame> started_;
  ByType history_;
  std::unique_ptr<Backend> backend_;
};

/// Says whether no square of the two pictures differs by much on average. It looks at one pixel in nine.
bool look_alike(const FrameView& first, const FrameView& second) {
  constexpr int kSquare = 24;
  constexpr int kStep = 3;
  constexpr float kMostCodes = 12;
  const Size size = first.format.size;
  const float peak = first.format.layout->peak();
  const auto unit = [&](Rgb codes) { return saturate(codes / peak); };
  Picture sums(tiles_over(size, kSquare));
  for (int y = 0; y < size.height; y += kStep) {
    for (int x = 0; x < size.width; x += kStep) {
      Rgb& sum = sums.at(x / kSquare, y / kSquare);
      sum = sum + each(unit(first.codes(x, y)) - unit(second.codes(x, y)), [](float apart) { return std::abs(apart); });
    }
  }
  constexpr float kMostSum = kMostCodes / 255 * kSquare * kSquare / (kStep * kStep);
  return std::ranges::all_of(sums.pixels,
                             [](Rgb sum) { return sum.r < kMostSum && sum.g < kMostSum && sum.b < kMostSum; });
}

}  // namespace

RaceResult race(const std::shared_ptr<vulkan::Gpu>& gpu, const Replan& replan, const Sizes& sizes,
                const RaceSetup& setup) {
  constexpr int kFewestPixels = 40'000;
  constexpr double kLongestFrame = 0.06;  // These are seconds, for both back ends together.
  const Size whole = sizes.larger();
  int divisor = 1;
  while (whole.width / (2 * divisor) * (whole.height / (2 * divisor)) >= kFewestPixels) divisor *= 2;

  // The sides are doubled until they are those asked for, or until the next frames would take too long.
  for (;; divisor /= 2) {
    RaceResult result{sizes.fitted_to(shrunk(whole, divisor))};
    const Plan plan = replan(result.sizes);
    const auto mapped = std::make_shared<MappedMemory>();
    const bool streams = setup.feed == Feed::kStream;
    auto backend = vulkan::make_backend(gpu, Log(), {streams ? mapped.get() : nullptr, setup.deadline});
    if (setup.executor.size() > 1) backend = on_own_thread(std::move(backend));
    Lane on_gpu(std::move(backend), plan, setup.feed, mapped);
    Lane on_cpu(cpu::make_backend(setup.executor), plan, setup.feed, nullptr);
    // The first frames build tables and compile shaders.
    for (int i = 0; i < 3; ++i) {
      result.gpu_seconds = on_gpu.run(1);
      result.cpu_seconds = on_cpu.run(1);
    }
    result.agree = look_alike(on_gpu.picture(), on_cpu.picture());
    if (!result.agree) return result;
    if (divisor > 1 && 4 * (result.gpu_seconds + result.cpu_seconds) < kLongestFrame) continue;
    if (setup.timed_for > Seconds::zero()) {
      result.cpu_seconds = on_cpu.time(setup.timed_for, result.cpu_seconds);
      result.gpu_seconds = on_gpu.time(setup.timed_for, result.gpu_seconds);
    }
    return result;
  }
}

}  // namespace smashpost::trial
