#include <atomic>
#include <deque>
#include <future>
#include <opencv2/core/utility.hpp>

#include <latch>
#include <unordered_set>
#include "base/executor.h"
#include "effects/scene.h"
#include "engine/session.h"
#include "step/backend_thread.h"

// scripts/test-sanitizers.sh also runs this file under ThreadSanitizer.

namespace smashpost::test {
namespace {

/// The frames that a short stream gives. It is tall enough for several strips.
std::vector<OwnedFrame> stream_through(std::string options, const std::string& layout, int threads) {
  constexpr Size kSize{97, 135};
  for (size_t at = 0; (at = options.find("$/")) != std::string::npos;) options.replace(at, 1, SMASHPOST_SAMPLES);
  Session session{Log()};
  for (const Assignment& option : parse_option_string(fmt::format("{}:backend=cpu:threads={}", options, threads)))
    session.set_option(option.name, option.value);
  const Format output{find_layout(layout), session.engine().planner().output_size(kSize)};
  std::vector<OwnedFrame> frames;
  const auto pull_all = [&] {
    while (session.pull(frames.emplace_back(output).view())) {
    }
    frames.pop_back();
  };
  for (int i = 0; i < 4; ++i) {
    session.push(frame_at(i / 60.0, frame_of(scene(kSize, i), layout)));
    pull_all();
  }
  session.end();
  pull_all();
  return frames;
}

}  // namespace

TEST_CASE("loops, queued work and OpenCV together use exactly the executor's threads") {
  const int threads = GENERATE(1, 2, 5);
  const Executor executor(threads);
  const Executor::Scope scope(executor);
  std::mutex mutex;
  std::unordered_set<std::thread::id> used;
  std::atomic<int> visits = 0;
  const auto opencv_loop = [&] {
    cv::parallel_for_({0, 100}, [&](const cv::Range& range) {
      visits += range.size();
      const std::lock_guard lock(mutex);
      used.insert(std::this_thread::get_id());
    });
  };
  // No task passes the latch until every thread holds one.
  std::latch all_here(threads);
  std::vector<int> by_worker(threads);
  executor.run(threads, [&](int, int worker) {
    all_here.arrive_and_wait();
    ++by_worker.at(worker);
    opencv_loop();
  });
  const auto queued = executor.start(opencv_loop);
  opencv_loop();
  executor.wait_for(queued);
  CHECK(by_worker == std::vector(threads, 1));
  CHECK(visits == 100 * (threads + 2));
  CHECK(std::ssize(used) == threads);
  CHECK(cv::getNumThreads() == threads);
}

TEST_CASE("queued work runs in order, and a failure reaches whoever asked for the work") {
  const Executor executor(GENERATE(1, 4));
  std::vector<int> order;
  for (int i = 0; i < 5; ++i) executor.start([&order, i] { order.push_back(i); });
  const auto failed = executor.start([] { throw Error("failed"); });
  executor.wait_for(failed);
  CHECK(order == std::vector{0, 1, 2, 3, 4});
  CHECK_THROWS_AS(failed.get(), Error);
  const auto fail_once = [](int index, int) {
    if (index == 7) throw Error("failed");
  };
  CHECK_THROWS_AS(executor.run(20, fail_once), Error);
}

TEST_CASE("a stream is the same on one thread, on several, and beside another instance") {
  const std::string options =
      GENERATE("lut=$/luts/sunset.nutexb", "source=render:lut=$/luts/sunset.nutexb", "aa=taa:hud=5,5,20,20:r=90",
               "interpolate=100:upscale=1:size=150x200", "motion-blur=1:bloom=pyramid:aa=smaa",
               "config=$/presets/cinema.conf:size=60x100");
  const std::string layout = GENERATE("yuv420p", "yuv420p10le");
  CAPTURE(options, layout);
  auto beside = std::async(std::launch::async, stream_through, options, layout, 3);
  const std::vector<OwnedFrame> one = stream_through(options, layout, 1);
  REQUIRE(one.size() >= 4);
  const auto check = [&](const std::vector<OwnedFrame>& other) {
    REQUIRE(other.size() == one.size());
    for (size_t i = 0; i < one.size(); ++i) CHECK(Difference(one[i].view(), other[i].view()).most == 0);
  };
  check(stream_through(options, layout, 4));
  check(beside.get());
}

TEST_CASE("a back end on its own thread draws each frame by its own plan, and fails at the frame that failed") {
  /// It writes its plan's width into each frame as it finishes. Some frames fail at their start, and some at their end.
  class Stamper final : public Backend {
   public:
    [[nodiscard]] std::string name() const override { return "stamper"; }
    [[nodiscard]] int frames_in_flight() const override { return 3; }
    void configure(const Plan& plan) override { width_ = plan.input.size.width; }
    void submit(const Frame& frame) override {
      if (frame.index % 7 == 3 || started_.size() == 3) throw Error("frame {}", frame.index);
      started_.emplace_back(&frame, width_);
    }
    void finish_oldest() override {
      const auto [frame, width] = started_.front();
      started_.pop_front();
      if (frame->index % 7 == 5) throw Error("frame {}", frame->index);
      *frame->output.planes[0] = width;
    }

   private:
    int width_ = 0;
    std::deque<std::pair<const Frame*, int>> started_;
  };

  constexpr int kFrames = 200;
  std::array<uint8_t, kFrames> stamps{};
  std::vector<Frame> frames(kFrames);
  const std::unique_ptr<Backend> backend = on_own_thread(std::make_unique<Stamper>());
  std::mt19937 random(GENERATE(range(0U, 40U)));  // One run shows a race between the threads only now and then.
  for (int submitted = 0, finished = 0; finished < kFrames;) {
    const bool has_room = submitted < kFrames && submitted - finished < backend->frames_in_flight();
    if (has_room && (submitted == finished || random() % 3 > 0)) {
      if (submitted % 2 == 0) backend->configure({.input = {.size = {1 + submitted / 2, 1}}});
      frames[submitted].index = submitted;
      frames[submitted].output.planes[0] = &stamps[submitted];
      backend->submit(frames[submitted++]);
      continue;
    }
    if (finished % 7 == 3 || finished % 7 == 5) {
      CHECK_THROWS_WITH(backend->finish_oldest(), fmt::format("frame {}", finished));
    } else {
      backend->finish_oldest();
      CHECK(stamps[finished] == 1 + finished / 2);
    }
    ++finished;
  }
}

}  // namespace smashpost::test
