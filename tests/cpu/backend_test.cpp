#include <hwy/targets.h>

#include "cpu/cpu_backend.h"
#include "effects/convert/convert.h"
#include "effects/display_lut/display_lut.h"
#include "effects/final_pass/final_pass.h"
#include "effects/scene.h"
#include "effects/undo/undo.h"
#include "support.h"

namespace smashpost {
namespace {

using effects::convert::Convert;
using effects::display_lut::DisplayLut;
using effects::final_pass::FinalPass;
using effects::undo::Undo;

/// The largest difference, in 8-bit codes, between the back end and the effects' own definitions on random pixels.
template <typename T>
float worst_error(const char* layout, const std::vector<Step>& steps, std::mt19937& random) {
  const Format format{find_layout(layout), {67, 31}};
  std::vector<T> before(static_cast<size_t>(67) * 31 * 3);
  std::vector<T> after(before.size());
  for (T& sample : before) sample = static_cast<T>(random());
  const auto frame = [&](std::vector<T>& samples) {
    return FrameView{format, {reinterpret_cast<uint8_t*>(samples.data())}, {67 * 3 * sizeof(T)}};
  };
  const auto backend = cpu::make_backend(Executor(2));
  backend->configure({Source::kGameplay, format, format, steps});
  backend->submit({.input = frame(before), .output = frame(after)});
  backend->finish_oldest();
  // The first frame is made without a table, and every later one from it.
  const std::vector<T> first = std::exchange(after, std::vector<T>(before.size()));
  backend->submit({.input = frame(before), .output = frame(after)});
  backend->finish_oldest();
  CHECK(after == first);
  float worst = 0;
  for (int i = 0; i < 67 * 31; ++i) {
    Rgb expected = frame(before).codes(i % 67, i / 67) / format.layout->peak();
    for (const Step& step : steps) expected = step.effect->colour(expected);
    worst = std::max(
        worst, 255 * test::distance(frame(after).codes(i % 67, i / 67) / format.layout->peak(), saturate(expected)));
  }
  return worst;
}

}  // namespace

TEST_CASE("every instruction set this processor has follows the scalar colour effects") {
  std::mt19937 random(7);
  const auto cube = std::make_shared<Lut>(Lut{std::nullopt, test::random_cube(4, random)});
  const auto shaped = std::make_shared<Lut>(
      Lut{Lut1d{{grey(0), {0.2F, 0.5F, 0.7F}, grey(1)}, {grey(-0.5), grey(1.5)}}, test::random_cube(3, random)});
  const auto step = [](auto effect) { return step_of(effect, {67, 31}, ""); };
  const std::vector<Step> steps{step(Convert{Space::kDisplay, Space::kGraded}), step(Undo{}),
                                step(FinalPass{{{{cube, 0.6F}}, 0.1F}}),
                                step(Convert{Space::kGraded, Space::kDisplay, true}),
                                step(DisplayLut{{{{shaped, 0.5F}, {cube, 0.3F}}, 0.2F, Interpolation::kTetrahedral}})};
  for (const int64_t target : hwy::SupportedAndGeneratedTargets()) {
    CAPTURE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    CHECK(worst_error<uint8_t>("rgb24", steps, random) < 0.55);
    CHECK(worst_error<uint16_t>("rgb48le", steps, random) < 0.02);
  }
  hwy::SetSupportedTargetsForTest(0);
}

TEST_CASE("a later frame, which comes from the table, is exactly as the first in every 8-bit layout") {
  std::mt19937 random(7);
  const Size size{67, 31};
  const auto cube = std::make_shared<Lut>(Lut{std::nullopt, test::random_cube(4, random)});
  const std::vector<Step> steps{step_of(DisplayLut{{{{cube, 1.0F}}}}, size, "")};
  for (const Layout& from : layouts()) {
    for (const Layout& to : layouts()) {
      if (from.depth != 8 || to.depth != 8 || from.is_grey() || to.is_grey()) continue;
      CAPTURE(from.name, to.name);
      const OwnedFrame input = test::frame_of(test::scene(size, 0), from.name);
      const Format output = test::frame_of(test::scene(size, 0), to.name).view().format;
      const std::array results{OwnedFrame(output), OwnedFrame(output)};
      const auto backend = cpu::make_backend(Executor(2));
      backend->configure({Source::kGameplay, input.view().format, output, steps});
      for (const OwnedFrame& result : results) {
        backend->submit({.input = input.view(), .output = result.view()});
        backend->finish_oldest();
      }
      CHECK(test::Difference(results[0].view(), results[1].view()).most == 0);
    }
  }
}

}  // namespace smashpost
