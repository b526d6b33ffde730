#include "cpu/cpu_backend.h"
#include "effects/scene.h"
#include "plan/planner.h"
#include "vulkan/vulkan_backend.h"

// The CPU runs this effect's reference, so comparing the two says nothing. Here it is held to a scene whose true
// picture is known, with motion that is exact.
namespace smashpost::test {
namespace {

/// Thin bright lines at a slant, in linear light.
float slanted_lines(float x, float y) { return std::fmod(y + x / 7 + 100, 9.0F) < 1.4F ? 0.8F : 0.05F; }

/// Each pixel is the mean of `samples` by `samples` points of the scene, once that is moved by `shift`.
Picture sampled_lines(Size size, Offset shift, int samples) {
  return drawn(size, [&](int x, int y) {
    const auto at = [&](int pixel, int i) {
      return static_cast<float>(pixel) + (static_cast<float>(i) + 0.5F) / static_cast<float>(samples);
    };
    float sum = 0;
    for (int i = 0; i < samples * samples; ++i)
      sum += slanted_lines(at(x, i % samples) - shift.x, at(y, i / samples) - shift.y);
    return grey(sum / static_cast<float>(samples * samples));
  });
}

}  // namespace

TEST_CASE("jittered samples add up to the true picture, and a cut leaves nothing of them", "[vulkan]") {
  const bool on_vulkan = GENERATE(false, true);
  const Offset pan = GENERATE(Offset{}, Offset{1, -1});
  CAPTURE(on_vulkan, pan.x);
  const Size size{64, 64};
  Format format{find_layout("gbrpf32le"), size};
  format.linear = true;
  Plan plan = Planner(settings_of("aa=taa:jitter=halton"), Log()).plan(format, format, {});
  plan.steps.resize(1);
  REQUIRE(plan.steps[0].label == "TAA");
  const auto backend =
      on_vulkan ? vulkan::make_backend(vulkan::SharedDevice(Log()).open(""), Log()) : cpu::make_backend(Executor(2));
  backend->configure(plan);
  ByType history;
  const auto draw = [&](const Picture& picture, const Motion& motion) {
    const OwnedFrame input = frame_of(picture, "gbrpf32le");
    const OwnedFrame output(format);
    Frame frame{.motion = motion, .input = input.view(), .output = output.view()};
    plan.steps[0].effect->measure(plan, frame, history);
    backend->submit(frame);
    backend->finish_oldest();
    return picture_of(output.view());
  };

  constexpr std::array<Offset, 8> kHalton{{{8, 3}, {4, 6}, {12, 1}, {2, 4}, {10, 7}, {6, 2}, {14, 5}, {1, 8}}};
  const auto field = std::make_shared<Image<Motion::Cell>>(Size{1, 1}, Motion::Cell{pan * -1, 1});
  Picture result;
  Offset moved;
  for (int i = 0; i < 24; ++i) {
    moved = pan * static_cast<float>(i);
    const Offset jitter = kHalton[i % 8] / Offset{16, 9} - Offset{0.5F, 0.5F};
    result = draw(sampled_lines(size, moved + jitter, 1),
                  {.kind = i > 0 ? Motion::Kind::kMoved : Motion::Kind::kCut, .field = field, .jitter = jitter});
  }
  // The part that has only lately come into view is left out.
  const Picture truth = sampled_lines(size, moved, 16);
  const auto error_of = [&](const Picture& picture) {
    float sum = 0;
    for (int i = 0; i < 32 * 32; ++i)
      sum += std::abs(picture.at(28 + i % 32, 4 + i / 32).g - truth.at(28 + i % 32, 4 + i / 32).g);
    return sum / (32 * 32);
  };
  CHECK(error_of(result) < error_of(sampled_lines(size, moved, 1)) * 0.3F);

  for (const Rgb& pixel : draw(Picture(size, grey(0.3F)), {}).pixels) REQUIRE(distance(pixel, grey(0.3F)) < 0.001F);
}

}  // namespace smashpost::test
