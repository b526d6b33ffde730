#include <atomic>
#include <future>
#include <opencv2/core/utility.hpp>

#include "base/opencv_threads.h"
#include "effects/scene.h"
#include "engine/session.h"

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
  const Format output{find_layout(layout), session.processor().output_size(kSize)};
  std::vector<OwnedFrame> frames;
  const auto pull_all = [&] {
    while (session.pull(frames.emplace_back(output).view())) {
    }
    frames.pop_back();
  };
  for (int i = 0; i < 4; ++i) {
    session.push({frame_of(scene(kSize, i), layout).view(), i / 60.0});
    pull_all();
  }
  session.end_pushing();
  pull_all();
  return frames;
}

}  // namespace

// This comes first, so that it is the one that starts the pool's threads.
TEST_CASE("threads that know nothing of each other may take turns with OpenCV's loops") {
  give_opencv_threads();
  // A relaxed flag gives the turns their order without synchronising the two threads.
  std::atomic<int> turn = 0;
  const auto take_turn = [&](int own) {
    while (turn.load(std::memory_order_relaxed) != own) std::this_thread::yield();
    std::vector<int> visits(100);
    cv::parallel_for_({0, 100}, [&](const cv::Range& range) {
      for (int i = range.start; i < range.end; ++i) ++visits[i];
    });
    turn.store(own + 1, std::memory_order_relaxed);
    return visits;
  };
  auto second = std::async(std::launch::async, take_turn, 1);
  CHECK(take_turn(0) == std::vector(100, 1));
  CHECK(second.get() == std::vector(100, 1));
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

}  // namespace smashpost::test
