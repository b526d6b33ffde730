#include "effects/motion_view/motion_view.h"

#include "effects/sampling/motion_field.h"
#include "vulkan/chain.h"

namespace smashpost::effects::motion_view {
namespace {

class ViewOnRows final : public cpu::Kernel {
 public:
  ViewOnRows(const MotionView& view, const cpu::Setup& setup)
      : view_(view), width_(setup.step.input.width), motion_(setup.step.input, setup.workers) {}

  void survey(const cpu::Survey& survey) override { motion_.start(*survey.frame.motion->field); }

  void run(cpu::Input& input, int y, const cpu::Row& row) override {
    motion_.read(y, input.worker, row);
    for (int x = 0; x < width_; ++x) {
      const Rgb shown = view_.shown({row[0][x], row[1][x], row[2][x]});
      for (int c = 0; c < 3; ++c) row[c][x] = shown[c];
    }
  }

 private:
  MotionView view_;
  int width_;
  MotionRows motion_;
};

}  // namespace

void MotionView::declare(OptionTable& table, Settings& settings) {
  table.add(group::kAntialiasing,
            {choice_option("debug-view", settings.of<MotionView>().view, std::array{"off", "flow", "confidence"},
                           "Show the estimated motion, or how far it is trusted, in place of the picture.")});
}

void MotionView::plan(Request& request) {
  if (const auto& own = request.settings.of<MotionView>(); own.view != View::kOff)
    request.add(own, "debug view", {.window = {.motion = true}});
}

Rgb MotionView::shown(Rgb motion) const {
  if (view == View::kConfidence) return grey(motion.b);
  const float speed = length({motion.r, motion.g});
  const Rgb hue = saturate(grey(0.5F) - (Rgb{1, -0.5F, -0.5F} * motion.r + Rgb{0, 0.866F, -0.866F} * motion.g) /
                                            std::max(speed, 1e-9F));
  return mix(grey(1), hue, speed / (speed + 1.5F)) * (0.35F + 0.65F * motion.b);
}

Picture MotionView::operator()(const Picture& display, const Scene& scene) const {
  Picture result = motion_picture(*scene.frame.motion->field, display.size());
  for (Rgb& pixel : result.pixels) pixel = shown(pixel);
  return result;
}

cpu::KernelPtr MotionView::kernel(const cpu::Setup& setup) const { return std::make_unique<ViewOnRows>(*this, setup); }

void MotionView::draw(vulkan::Chain& chain) const {
  vulkan::Pass& pass = chain.pass();
  const vulkan::Glsl motion = chain.motion(pass, *chain.frame().motion->field);
  pass.add("color.rgb = " +
           (view == View::kConfidence ? motion.text + ".zzz" : pass.call("motion_view:show_flow", motion).text));
}

}  // namespace smashpost::effects::motion_view
