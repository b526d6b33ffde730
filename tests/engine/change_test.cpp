#include <filesystem>
#include <fstream>

#include "effects/examples.h"
#include "effects/scene.h"
#include "engine/engine.h"

namespace smashpost::test {
namespace {

constexpr Size kChangeSize{96, 48};

/// Inverting a baked LUT takes far longer than these tests' frames do, so their engines share what they read.
const auto kSharedFiles = std::make_shared<FileCache>();

OwnedFrame next_of(Engine& engine, int frame, const std::string& layout = "yuv420p") {
  const OwnedFrame input = frame_of(scene(kChangeSize, frame), layout);
  const OwnedFrame depth = depth_of(kChangeSize);
  OwnedFrame output(Format{find_layout(layout), engine.planner().output_size(kChangeSize)});
  engine.render_now(frame_at(frame / 60.0, input, &depth), output.view());
  return output;
}

}  // namespace

TEST_CASE("a file is read once, and again only when it changes") {
  const std::string path =
      std::filesystem::temp_directory_path() / fmt::format("smashpost-cache-{}", std::random_device()());
  FileCache files;
  int reads = 0;
  const auto text = [&] {
    return *files.get<std::string>({path}, "", [&] {
      ++reads;
      return read_file(path, 100);
    });
  };
  // Each write has the same size, and comes as soon as it can.
  for (int i = 1; i <= 5; ++i) {
    std::ofstream(path) << i;
    CHECK(text() == std::to_string(i));
    CHECK(text() == std::to_string(i));
    CHECK(reads == i);
  }
  std::filesystem::remove(path);
  CHECK_THROWS_AS(text(), Error);
}

TEST_CASE("a new value reads no LUT again") {
  const std::string luts = "lut=$/luts/sunset.nutexb:baked-lut=$/luts/handheld.nutexb:hud=off";
  Engine engine(settings_of(luts), Log());
  const auto tables = [&] { return engine.planner().sketch().steps.at(1); };
  const Step undo = tables();
  REQUIRE(undo.label == "undo handheld.nutexb");
  engine.change(settings_of(luts + ":lut-strength=0.5"));
  CHECK(tables().equals(undo));
  CHECK_FALSE(Planner(settings_of(luts), Log()).sketch().steps.at(1).equals(undo));
}

TEST_CASE("after any change of an option, a frame is as a new engine would give it") {
  const std::string layout = GENERATE("yuv420p", "rgb24");
  for (const auto& [name, change] : all_examples().changes) {
    const std::string before = "backend=cpu:" + change.context;
    const std::string after = fmt::format("{}:{}={}", before, name, change.value);
    if (name == "shader" || after.find("motion=vectors") != std::string::npos) continue;
    CAPTURE(after, layout);
    Engine fresh(settings_of(after), Log(), nullptr, kSharedFiles);
    Engine changed(settings_of(before), Log(), nullptr, kSharedFiles);
    next_of(changed, 0, layout);
    changed.change(settings_of(after));
    changed.flush();
    CHECK(Difference(next_of(changed, 1, layout).view(), next_of(fresh, 1, layout).view()).most == 0);
  }
}

TEST_CASE("a value that moves on every frame gives within a code of the frames that it would give if it were steady") {
  const std::string layout = GENERATE("yuv420p", "yuv444p", "nv12", "rgba", "p010le");
  const auto at = [](int step) {
    return settings_of(fmt::format(
        "backend=cpu:hud=off:lut=$/luts/sunset.nutexb:baked-lut=$/luts/night.nutexb:lut-strength={}", 0.2 * step));
  };
  const auto steady = [&](int step) {
    Engine engine(at(step), Log(), nullptr, kSharedFiles);
    return next_of(engine, step, layout);
  };
  CAPTURE(layout);
  Engine moving(at(0), Log(), nullptr, kSharedFiles);
  for (int step = 0; step <= 5; ++step) {
    moving.change(at(step));
    // In 10 bits a steady value goes through a table of every fourth code, and a moving one is worked out in full.
    const Difference apart(next_of(moving, step, layout).view(), steady(step).view());
    CHECK(apart.most <= (layout == "p010le" ? 4 : 1));
    CHECK(apart.mean < 0.15);
  }
  CHECK(Difference(next_of(moving, 5, layout).view(), steady(5).view()).most == 0);
}

TEST_CASE("a value that moves on every other frame gets no table for each pause, and gets one when it rests") {
  const auto at = [](int step) {
    return settings_of(fmt::format("backend=cpu:hud=off:lut=$/luts/sunset.nutexb:lut-strength={}", 0.1 * step));
  };
  Engine moving(at(1), Log());
  for (int step = 1; step <= 7; ++step) {
    moving.change(at(step));
    const OwnedFrame first = next_of(moving, 0);
    const OwnedFrame second = next_of(moving, 0);
    // A new table would round a few pixels the other way.
    if (step > 3) CHECK(Difference(first.view(), second.view()).most == 0);
  }
  Engine steady(at(7), Log());
  const OwnedFrame expected = next_of(steady, 0);
  CHECK(Difference(next_of(moving, 0).view(), expected.view()).most == 1);
  for (int frame = 0; frame < 10; ++frame) next_of(moving, 0);
  CHECK(Difference(next_of(moving, 0).view(), expected.view()).most == 0);
}

TEST_CASE("a new value loses no history") {
  const std::string temporal =
      GENERATE("aa=taa", "aa=taa:jitter=halton", "exposure=auto", "motion-blur=1:motion-blur-min=0");
  const std::string backend = GENERATE("cpu", "vulkan");
  const auto with = [&](double vignette) {
    return settings_of(fmt::format("backend={}:{}:vignette={}", backend, temporal, vignette));
  };
  CAPTURE(temporal, backend);
  Engine steady(with(0.5), Log());
  Engine moving(with(0.1), Log());
  for (int frame = 0; frame < 4; ++frame) {
    moving.change(with(0.1 + 0.1 * frame));
    next_of(moving, 4 * frame);
    next_of(steady, 4 * frame);
  }
  moving.change(with(0.5));
  const OwnedFrame expected = next_of(steady, 16);
  CHECK(Difference(next_of(moving, 16).view(), expected.view()).most == 0);
  steady.flush();
  CHECK(Difference(next_of(steady, 16).view(), expected.view()).most > 0);
}

TEST_CASE("after a change of speed, the output's time goes on from where it was") {
  const double speed = GENERATE(0.5, 2.0);
  const auto picture = std::make_shared<const OwnedFrame>(frame_of(scene(kChangeSize, 0), "yuv420p"));
  const Format format = picture->view().format;
  const Engine::Output output{format,
                              [&](const Frame&) { return Surface(std::make_shared<const OwnedFrame>(format)); }};
  Engine engine(settings_of("backend=cpu:r=10"), Log());
  int count = 0;
  for (int i = 0; i <= 40; ++i) {
    if (i == 21) engine.change(settings_of(fmt::format("backend=cpu:r=10:speed={}", speed)));
    const Frame frame{.picture = picture, .source_time = SourceTime(duration_of(i / 10.0)), .rate = 10};
    engine.send(i < 40 ? std::make_shared<Frame>(frame) : nullptr);
    for (; const SharedFrame made = engine.receive(Urgency::kWhenReady, output); ++count)
      CHECK(seconds_of(made->time) == Approx(count / 10.0));
  }
  CHECK(count == 20 + 20 / speed);
}

TEST_CASE("a change while frames are being made loses none of them, and reaches the ones that follow") {
  const std::string changed =
      GENERATE("flow-quality=fast", "threads=1", "backend=vulkan", "interpolate=90", "hud=50,20,100,60");
  CAPTURE(changed);
  const std::string usual = "backend=cpu:threads=2:hud=off:interpolate=60";
  const Size size{400, 120};
  const Format format{find_layout("yuv420p"), size};
  const Engine::Output output{format,
                              [&](const Frame&) { return Surface(std::make_shared<const OwnedFrame>(format)); }};
  const auto run = [&](const std::string& first, const std::string& second) {
    Engine engine(settings_of(first), Log());
    std::vector<SharedFrame> frames;
    for (int i = 0; i <= 6; ++i) {
      const auto picture = std::make_shared<const OwnedFrame>(frame_of(scene(size, 3 * i), "yuv420p"));
      const Frame frame{.picture = picture, .source_time = SourceTime(duration_of(i / 30.0)), .rate = 30};
      engine.send(i < 6 ? std::make_shared<Frame>(frame) : nullptr);
      if (i == 3) engine.change(settings_of(second));
      while (SharedFrame made = engine.receive(Urgency::kWhenReady, output)) frames.push_back(made);
    }
    return frames;
  };
  const std::vector<SharedFrame> frames = run(usual, usual + ":" + changed);
  const std::vector<SharedFrame> expected = run(usual + ":" + changed, usual + ":" + changed);
  // The first five were made before the change.
  REQUIRE(frames.size() >= 12);
  for (size_t i = 1; i < frames.size(); ++i) {
    CHECK(frames[i]->time > frames[i - 1]->time);
    CHECK(frames[i]->time - frames[i - 1]->time <= duration_of(1 / 60.0));
  }
  for (size_t back = 1; back <= frames.size() - 5; ++back) {
    const Frame& own = *frames[frames.size() - back];
    const Frame& other = *expected[expected.size() - back];
    CHECK(own.time == other.time);
    CHECK(Difference(own.result.value_or(Surface()), other.result.value_or(Surface())).most == 0);
  }
}

}  // namespace smashpost::test
