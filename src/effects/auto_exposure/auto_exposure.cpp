#include "effects/auto_exposure/auto_exposure.h"

#include <numbers>

#include "color/transfer.h"
#include "cpu/kernels/samples.h"
#include "effects/exposures/settings.h"
#include "vulkan/chain.h"

namespace smashpost::effects::auto_exposure {
namespace {

/// The history, and each frame's note.
struct Metered {
  std::optional<double> gain;
};

float gain_of(const Frame& frame) { return static_cast<float>(frame.notes.of<Metered>().gain.value_or(1)); }

std::optional<double> log_average(const Plan& plan, const Frame& frame) {
  const FrameView& picture = frame.input;
  constexpr int64_t kMostSamples = 1 << 14;
  constexpr float kBlack = 1e-5F;
  const auto own = std::find_if(plan.steps.begin(), plan.steps.end(), effect_in<AutoExposure>);
  const Size size = picture.format.size;
  const Affine to_rgb = picture.format.codes_to_rgb();
  const int64_t pixels = int64_t{size.width} * size.height;
  const int64_t samples = std::min(pixels, kMostSamples);
  double sum = 0;
  int count = 0;
  for (int64_t i = 0; i < samples; ++i) {
    // Steps of the golden ratio fall in with no pattern that a picture has.
    const double across = std::fmod(static_cast<double>(i) * std::numbers::phi, 1.0) * size.width;
    const int x = samples == pixels ? static_cast<int>(i % size.width) : static_cast<int>(across);
    const auto y = static_cast<int>(i * size.height / samples);
    if (frame.hud && frame.hud->pixels().at(x, y) != 0) continue;
    Rgb light = picture.codes(x, y);
    if (!std::isfinite(luma(light)) || min_channel(light) < 0) continue;
    if (picture.format.layout->sample() != Sample::kF32) light = saturate(to_rgb(light));
    for (auto step = plan.steps.begin(); step != own; ++step) light = step->effect->colour(light);
    if (luma(light) < kBlack) continue;
    sum += std::log(std::min(luma(light), kMaxLight));
    ++count;
  }
  return count > 0 ? std::optional(std::exp(sum / count)) : std::nullopt;
}

class Scale final : public cpu::Kernel {
 public:
  explicit Scale(int width) : width_(width) {}

  void survey(const cpu::Survey& survey) override { gain_ = gain_of(survey.frame); }
  void run(cpu::Input& /*input*/, int /*y*/, const cpu::Row& row) override {
    cpu::sample_kernels().weigh_row(row, gain_, false, width_, row);
  }

 private:
  int width_;
  float gain_ = 1;
};

}  // namespace

void AutoExposure::declare(OptionTable& table, Settings& settings) {
  auto& own = settings.of<AutoExposure>();
  table.add(
      group::kLight,
      {number_option("exposure-key", own.key, 0.001, 100,
                     "Set the level that -exposure auto brings the picture's log-average luminance to."),
       number_option(
           "exposure-speed", own.speed, 0, 1e5,
           "Set how quickly -exposure auto adapts. Each frame closes 1 - exp(-seconds * X) of the remaining gap.")});
}

void AutoExposure::plan(Request& request) {
  if (request.settings.of<ExposureSettings>().gain) return;
  const auto& own = request.settings.of<AutoExposure>();
  // By then the gap has closed to a 20,000th, which is under a code even after a cut from a very dark scene.
  request.add(own, "auto exposure", {.window = {.fading_seconds = 10 / std::max<double>(own.speed, 1e-9)}});
}

void AutoExposure::measure(const Plan& plan, Frame& frame, ByType& history) const {
  std::optional<double>& gain = history.of<Metered>().gain;
  if (const std::optional<double> average = log_average(plan, frame)) {
    const double target = key / *average;
    gain = std::lerp(gain.value_or(target), target, 1 - std::exp(-frame.interval * speed));
  }
  frame.notes.of<Metered>().gain = gain;
}

Rgb AutoExposure::operator()(Rgb light, const Place& place) const {
  return at_most(light * gain_of(place.frame), kMaxLight);
}

cpu::KernelPtr AutoExposure::kernel(const cpu::Setup& setup) { return std::make_unique<Scale>(setup.step.input.width); }

void AutoExposure::draw(vulkan::Chain& chain) {
  chain.pass().apply("scale", gain_of(chain.frame()));
  chain.pass().apply("clip", kMaxLight);
}

}  // namespace smashpost::effects::auto_exposure
