#include "effects/scene.h"
#include "engine/engine.h"

namespace smashpost::test {
namespace {

std::vector<int64_t> indices_of(const std::vector<Frame::Neighbour>& side) {
  std::vector<int64_t> indices(side.size());
  std::ranges::transform(side, indices.begin(), [](const Frame::Neighbour& one) { return one.frame->index; });
  return indices;
}

/// For each frame of the output, the number of the input's frame that it shows.
std::vector<int> shown_at_rate(const std::string& rate, const std::vector<double>& times, double duration) {
  Engine engine(settings_of("backend=cpu:r=" + rate), Log());
  const auto picture = std::make_shared<const OwnedFrame>(frame_of(scene({8, 8}, 0), "rgb24"));
  const Format format = picture->view().format;
  const Engine::Output output{format,
                              [&](const Frame&) { return Surface(std::make_shared<const OwnedFrame>(format)); }};
  std::vector<int> shown;
  const auto send = [&](const SharedFrame& sent) {
    engine.send(sent);
    while (const SharedFrame frame = engine.receive(Urgency::kWhenReady, output))
      shown.push_back(static_cast<int>(frame->number));
  };
  for (int i = 0; i < std::ssize(times); ++i)
    send(std::make_shared<Frame>(Frame{
        .picture = picture, .source_time = SourceTime(duration_of(times[i])), .rate = 1 / duration, .number = i}));
  send(nullptr);
  CHECK_FALSE(engine.holds_frames());
  return shown;
}

}  // namespace

TEST_CASE("a frame's neighbours are other moments of its own scene, with the motion that leads to them") {
  // Frames 2 and 5 are repeats, and frame 7 is a cut. The scene moves 1.3 pixels to the left with each moment.
  constexpr std::array kMoments{0, 1, 1, 2, 3, 3, 4};
  const Size size{160, 96};
  FrameWindow window{Executor(2)};
  std::vector<SharedFrame> frames;
  const auto add = [&](int64_t index, const Picture& picture) {
    const auto pixels = std::make_shared<const OwnedFrame>(frame_of(picture, "yuv420p"));
    window.add(frames.emplace_back(std::make_shared<Frame>(Frame{.input = pixels, .index = index})), {});
  };
  for (int i = 0; i < std::ssize(kMoments); ++i) add(i, scene(size, kMoments[i]));
  add(7, Picture(size, grey(1)));
  using Indices = std::vector<int64_t>;
  const auto around = [&](int64_t index, int lookahead) {
    window.complete(*frames[index], {.before = 2, .after = 2, .lookahead = lookahead, .motion = true});
    return std::exchange(frames[index]->neighbours, {});
  };
  CHECK(around(0, 4)[0].empty());
  CHECK(indices_of(around(0, 4)[1]) == Indices{1, 3});
  CHECK(indices_of(around(1, 1)[1]).empty());
  CHECK(indices_of(around(2, 4)[0]) == Indices{0});
  const auto [before, after] = around(5, 4);
  REQUIRE(indices_of(before) == Indices{3, 1});
  CHECK(indices_of(after) == Indices{6});
  const auto across = [](const Frame::Neighbour& one) {
    return one.field->at(one.field->width * 3 / 4, one.field->height / 2).offset.x;
  };
  CHECK(across(before[0]) == Approx(1.3).margin(0.4));
  CHECK(across(before[1]) == Approx(2.6).margin(0.6));
  CHECK(across(after[0]) == Approx(-1.3).margin(0.4));
  CHECK(around(7, 4)[0].empty());
}

TEST_CASE("a constant rate repeats and drops the frames that FFmpeg's fps filter does") {
  using Frames = std::vector<int>;
  CHECK(shown_at_rate("4", {0, 0.5, 1}, 0.5) == Frames{0, 0, 1, 1, 2, 2});
  CHECK(shown_at_rate("2", {0, 0.25, 0.5, 0.75, 1, 1.25}, 0.25) == Frames{0, 2, 4});
  CHECK(shown_at_rate("10", {0, 0.1, 0.4, 0.42, 0.5}, 0.1) == Frames{0, 1, 1, 1, 3, 4});
}

TEST_CASE("frame rates are read as FFmpeg reads them") {
  const auto rate = [](const char* text) { return Rate::parse("r", text, 1000); };
  CHECK(rate("60") == Rate{60, 1});
  CHECK(rate("60000/1001") == Rate{60000, 1001});
  CHECK(rate("60000:1001") == Rate{60000, 1001});
  CHECK(rate("29.97") == Rate{2997, 100});
  CHECK(rate("2*30") == Rate{60, 1});
  CHECK(rate("0.5") == Rate{1, 2});
  CHECK(rate("ntsc-film") == Rate{24000, 1001});
  for (const char* bad : {"0", "-30", "30/0", "fast", "1001", "nan", "/"}) CHECK_THROWS_AS(rate(bad), UsageError);
}

}  // namespace smashpost::test
