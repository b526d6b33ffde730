#include <hwy/targets.h>

#include <random>
#include "color/transfer.h"
#include "cpu/cpu_backend.h"
#include "cpu/program.h"
#include "effects/approximations.h"
#include "effects/chain.h"
#include "effects/examples.h"
#include "effects/scene.h"
#include "plan/planner.h"
#include "vulkan/vulkan_backend.h"

namespace smashpost::test {
namespace {

constexpr Size kUsualSize{83, 71};

/// One frame through one plan, in each of the ways that there are.
class Trial {
 public:
  Trial(const std::string& options, Size size, const std::string& layout, Picture (*picture)(Size, int) = scene)
      : input_(frame_of(picture(size, 0), layout)),
        depth_(depth_of(size)),
        layout_(layout),
        sides_{frame_of(picture(size, -1), layout), frame_of(picture(size, 1), layout)} {
    const bool hdr = options.starts_with("input=");
    Planner planner(settings_of(options.substr(hdr ? options.find(':') + 1 : 0)), Log());
    Format output = input_.view().format;
    output.size = planner.output_size(size);
    Format input = input_.view().format;
    if (hdr) input.hdr = options.starts_with("input=pq") ? Hdr::kPq : Hdr::kHlg;
    plan = planner.plan(input, output, {});
    frame_.motion = {.kind = Motion::Kind::kMoved, .field = field(4, -1), .jitter = {0.2F, -0.3F}};
    frame_.input = input_.view();
    frame_.index = 3;
    frame_.depth = depth_.view();
    const auto neighbour = [&](int side, int index) {
      return std::make_shared<Frame>(Frame{.input = sides_[side].view(), .index = index});
    };
    frame_.neighbours[0] = {{neighbour(0, 2), field(1.3F, 5)}};
    frame_.neighbours[1] = {{neighbour(1, 4), field(-1.3F, -1)}};
    frame_.seed = 50;
  }

  /// `left_out` may be null.
  OwnedFrame reference(const Step* left_out = nullptr) {
    measure();
    std::vector<Step> steps;
    std::ranges::copy_if(plan.steps, std::back_inserter(steps), [&](const Step& step) { return &step != left_out; });
    return through(steps, input(), false);
  }

  /// The same with the shortcuts that cpu/pipeline.h describes.
  OwnedFrame reference_for_cpu() {
    measure();
    const Scene scene{plan, frame_};
    const Layout& layout = *plan.input.layout;
    const auto takes_codes = [&](const Step& step) {
      return layout.yuv && layout.depth == 8 && layout.component[1].step == 1 &&
             step.effect->code_kernel({plan, step, 1, plan.input}) != nullptr;
    };
    std::vector<Step> steps = plan.steps;
    std::vector<Step> last;
    for (; !steps.empty() && steps.back().traits.takes == Space::kDisplay && takes_codes(steps.back());
         steps.pop_back())
      last.insert(last.begin(), steps.back());
    OwnedFrame frame(input());
    const auto mover = std::ranges::find_if_not(steps, cpu::maps_colours);
    if (mover != steps.end() && mover->traits.moves_only && takes_codes(*mover) &&
        std::all_of(mover + 1, steps.end(), cpu::maps_colours)) {
      frame = on_each_plane(*mover, input(), scene);
      steps.erase(mover);
    }
    if (!steps.empty()) frame = through(steps, frame.view(), layout.depth == 8);
    for (const Step& step : last) {
      const auto* fxaa = layout.chroma_y > 0 ? effect_in<effects::fxaa::Fxaa>(step) : nullptr;
      frame = fxaa != nullptr ? on_luma_squared(*fxaa, frame.view()) : on_unclipped_codes(step, frame.view(), scene);
    }
    return frame;
  }

  OwnedFrame run_on(Backend& backend) {
    measure();
    OwnedFrame output(plan.output);
    frame_.output = output.view();
    backend.configure(plan);
    backend.submit(frame_);
    backend.finish_oldest();
    return output;
  }

  [[nodiscard]] const FrameView& input() const { return input_.view(); }

  Plan plan;

 private:
  /// Each half of the frame moves its own way.
  static Motion::Field field(float left, float right) {
    return std::make_shared<Image<Motion::Cell>>(drawn({9, 7}, [&](int x, int y) {
      return Motion::Cell{{x < 5 ? left : right, 0.1F * static_cast<float>(y)}, 0.9F};
    }));
  }

  OwnedFrame through(const std::vector<Step>& steps, const FrameView& from, bool few_taps) const {
    const Affine to_rgb = plan.input.codes_to_rgb();
    const auto unclipped = [&](int x, int y) { return to_rgb(from.codes(x, y)); };
    Picture picture = plan.passes_excess() ? drawn(from.format.size, unclipped) : picture_of(from);
    for (const Step& step : steps) {
      const auto* lens = few_taps ? effect_in<effects::lens::Lens>(step) : nullptr;
      picture = lens != nullptr ? with_few_taps(*lens, picture, {plan, frame_})
                                : step.effect->reference(picture, plan, frame_);
    }
    for (Rgb& pixel : picture.pixels) pixel = plan.passes_excess() ? pixel : saturate(pixel);
    for (int i = 0; plan.keeps_excess() && i < std::ssize(picture.pixels); ++i) {
      const Rgb raw = plan.input.codes_to_rgb()(from.codes(i % picture.width, i / picture.width));
      Rgb& pixel = picture.pixels[i];
      pixel = pixel + (raw - saturate(raw)) * saturate(1 - distance(pixel, saturate(raw)) * kExcessFalloff);
    }
    return frame_of(picture, layout_);
  }

  /// With no history.
  void measure() {
    ByType history;
    for (const Step& step : plan.steps) step.effect->measure(plan, frame_, history);
  }

  OwnedFrame input_;
  OwnedFrame depth_;
  std::string layout_;
  std::array<OwnedFrame, 2> sides_;
  Frame frame_;
};

void check_back_ends(Trial& trial, const std::shared_ptr<vulkan::Gpu>& gpu) {
  const OwnedFrame on_cpu = trial.reference_for_cpu();
  const Layout& layout = *trial.plan.input.layout;
  const auto check = [&](const OwnedFrame& result, const OwnedFrame& expected) {
    const Difference apart(result.view(), expected.view());
    CHECK(apart.mean <= (layout.depth == 16 ? 0.06 : 0.75));
    CHECK(apart.most <= 4);
  };
  for (const int64_t target : hwy::SupportedAndGeneratedTargets()) {
    CAPTURE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    check(trial.run_on(*cpu::make_backend(Executor(1))), on_cpu);
    hwy::SetSupportedTargetsForTest(0);
  }
  CHECK(Difference(trial.run_on(*cpu::make_backend(Executor(3))).view(),
                   trial.run_on(*cpu::make_backend(Executor(1))).view())
            .most == 0);
  if (!gpu) return;
  INFO("Vulkan");
  check(trial.run_on(*vulkan::make_backend(gpu, Log())), trial.reference());
}

/// Patches of random colours and sizes, which differ from frame to frame.
Picture random_patches(Size size, int frame) {
  std::mt19937 random(size.width * 1000 + size.height + frame);
  Picture picture(size, random_colour(random));
  for (int i = 0; i < size.width * size.height / 6; ++i) {
    const Rgb colour = random_colour(random) * 0.7F + grey(0.15F);
    const int left = static_cast<int>(random() % size.width);
    const int top = static_cast<int>(random() % size.height);
    const int side = 1 + static_cast<int>(random() % 6);
    for (int k = 0; k < side * side; ++k)
      picture.at(std::min(left + k % side, size.width - 1), std::min(top + k / side, size.height - 1)) = colour;
  }
  return picture;
}

template <typename E>
void check_effect(const std::string& options, const std::shared_ptr<vulkan::Gpu>& gpu) {
  CAPTURE(options);
  Trial usual(options, kUsualSize, "rgb48le");
  const auto own = std::find_if(usual.plan.steps.begin(), usual.plan.steps.end(), effect_in<E>);
  REQUIRE(own != usual.plan.steps.end());
  if (usual.plan.first_that(&Traits::needs_vulkan) != nullptr) {
    CHECK(Difference(usual.run_on(*vulkan::make_backend(gpu, Log())).view(), usual.input()).most > 8);
    return;
  }
  CHECK((own->output != own->input || Difference(usual.reference(&*own).view(), usual.reference().view()).most > 4));
  // A change of size interpolates chroma, which is the reader's work and no effect's.
  const bool resizes = usual.plan.output.size != kUsualSize;
  for (const std::string layout :
       {"rgb48le", "rgb24", resizes ? "yuv444p" : "yuv420p", resizes ? "yuv444p10le" : "p010le"}) {
    for (const Size size : {kUsualSize, Size{1, 1}, Size{2, 37}, Size{19, 3}}) {
      if (size != kUsualSize && layout != "rgb24" && layout != "yuv420p") continue;
      CAPTURE(layout, size.width, size.height);
      Trial trial(options, size, layout);
      check_back_ends(trial, gpu);
    }
  }
  std::mt19937 random(options.size());
  for (const char* layout : {"rgb24", "yuv444p"}) {
    const Size size{static_cast<int>(random() % 70) | 1, static_cast<int>(random() % 40) | 1};
    CAPTURE(layout, size.width, size.height);
    Trial trial(options, size, layout, random_patches);
    check_back_ends(trial, nullptr);
  }
}

}  // namespace

TEST_CASE("every effect follows its reference on every instruction set and on Vulkan", "[vulkan]") {
  const auto gpu = vulkan::SharedDevice(Log()).open("");
  effects::EffectChain::for_each([&]<typename E>(std::type_identity<E>) {
    const std::vector<std::string> plans = examples_of<E>().plans;
    CAPTURE(typeid(E).name());
    CHECK_FALSE(plans.empty());
    for (const std::string& options : plans) {
      DYNAMIC_SECTION(options) { check_effect<E>(options, gpu); }
    }
  });
}

TEST_CASE("effects follow their references in a chain", "[vulkan]") {
  const auto gpu = vulkan::SharedDevice(Log()).open("");
  const std::string options =
      GENERATE("lut=$/luts/sunset.nutexb:vignette=0.5:grain=0.3:pixelise=4",
               "lens-distortion=0.2:lut=$/luts/sunset.nutexb:vignette=0.5",
               "source=render:lens-dispersion=0.1:bloom=glow:tonemap=agx:sharpen=0.3:vignette=0.4");
  for (const char* layout : {"yuv420p", "yuv422p", "nv12", "bgra"}) {
    CAPTURE(options, layout);
    Trial trial(options, kUsualSize, layout);
    check_back_ends(trial, gpu);
  }
}

}  // namespace smashpost::test
