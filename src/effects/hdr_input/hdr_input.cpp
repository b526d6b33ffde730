#include "effects/hdr_input/hdr_input.h"

#include "color/transfer.h"
#include "cpu/kernels/colour.h"
#include "cpu/program.h"
#include "vulkan/chain.h"

namespace smashpost::effects::hdr_input {
namespace {

constexpr float kHlgPeak = 1000;
constexpr Rgb kWideLuma{0.2627F, 0.6780F, 0.0593F};
/// ITU-R BT.2407.
constexpr Affine kToBt709{{Rgb{1.660491F, -0.587641F, -0.072850F}, Rgb{-0.124550F, 1.132900F, -0.008349F},
                           Rgb{-0.018151F, -0.100579F, 1.118730F}},
                          {}};

// ITU-R BT.2100, tables 4 and 5.
constexpr double kM1 = 2610.0 / 16384;
constexpr double kM2 = 2523.0 / 32;
constexpr double kC1 = 3424.0 / 4096;
constexpr double kC2 = 2413.0 / 128;
constexpr double kC3 = 2392.0 / 128;

float to_pq(float nits) {
  const double y = std::pow(std::max(nits, 0.0F) / 1e4, kM1);
  return static_cast<float>(std::pow((kC1 + kC2 * y) / (1 + kC3 * y), kM2));
}

float from_pq(float signal) {
  const double e = std::pow(static_cast<double>(saturate(signal)), 1 / kM2);
  return static_cast<float>(1e4 * std::pow(std::max(e - kC1, 0.0) / (kC2 - kC3 * e), 1 / kM1));
}

float hlg_scene_light(float signal) {
  const float e = saturate(signal);
  return e <= 0.5F ? e * e / 3 : (std::exp((e - 0.55991073F) / 0.17883277F) + 0.28466892F) / 12;
}

/// What HLG's OOTF multiplies scene light by, for a display of 1000 nits.
float hlg_gain(float luminance) { return std::pow(std::max(luminance, 0.0F), 0.2F); }

Rgb hlg_nits(Rgb signal) {
  const Rgb scene = each(signal, hlg_scene_light);
  return scene * (kHlgPeak * hlg_gain(dot(scene, kWideLuma)));
}

bool has_wide_primaries(const Format& format) { return !format.layout->yuv || format.matrix != YuvMatrix::kBt709; }

/// The curve's ends as PQ signals. Above the knee, a Hermite spline leads from it to white.
struct Shoulder {
  float knee;
  float white;
  float peak;
  float white_nits;

  explicit Shoulder(const HdrInput& hdr)
      : white(to_pq(hdr.white)), peak(to_pq(std::max(hdr.peak, hdr.white + 0.01F))), white_nits(hdr.white) {
    knee = 1.5F * white - 0.5F * peak;
  }

  /// From a PQ signal to light, where 1 is white.
  float operator()(float signal) const {
    const float t = saturate((signal - knee) / (peak - knee));
    const float rise = (peak - knee) * t * (1 - t) * (1 - t) + (white - knee) * t * t * (3 - 2 * t);
    return from_pq(std::min(signal, knee) + rise) / white_nits;
  }
};

}  // namespace

Rgb nits_of(Rgb signal, const Format& format) {
  const Rgb light = format.hdr == Hdr::kHlg ? hlg_nits(signal) : each(signal, from_pq);
  return has_wide_primaries(format) ? kToBt709(light) : light;
}

void HdrInput::declare(OptionTable& table, Settings& settings) {
  table.add(
      group::kColour,
      {automatic_option("hdr-peak", settings.of<HdrSettings>().peak, 80, 10000,
                        "Set the brightness of HDR input, in nits, that becomes white. If this equals -hdr-white, "
                        "brighter light is simply clipped. auto is 1000, unless the input holds an SDR picture."),
       automatic_option("hdr-white", settings.of<HdrSettings>().white, 80, 1000,
                        "Set the brightness, in nits, at which HDR input holds SDR white. auto finds that for an "
                        "SDR game such as Smash, and is 203 for real HDR.")});
}

void HdrInput::plan(Request& request) {
  const Format& input = request.plan.input;
  if (input.hdr == Hdr::kNone) return;
  const auto& own = request.settings.of<HdrSettings>();
  const char* coding = input.hdr == Hdr::kPq ? "PQ" : "HLG";
  HdrInput effect{.coding = input.hdr, .wide = has_wide_primaries(input)};
  if (own.is_automatic() && own.sdr_white) {
    effect.peak = effect.white = *own.sdr_white;
    return request.add(effect, fmt::format("recover SDR from HDR ({}, white at {} nits)", coding, effect.white));
  }
  effect.peak = own.peak.value_or(effect.peak);
  effect.white = own.white.value_or(effect.white);
  request.add(effect, fmt::format("tone-map HDR ({}, {} nits) to SDR", coding, effect.peak));
}

Rgb HdrInput::operator()(Rgb signal) const {
  if (coding == Hdr::kHlg) signal = each(hlg_nits(signal), to_pq);
  const Rgb light = each(signal, Shoulder(*this));
  return srgb_encode(saturate(wide ? kToBt709(light) : light));
}

void HdrInput::fold(cpu::Program& program) const {
  using Run = cpu::Program::Run;
  if (coding == Hdr::kHlg) {
    program.curve([](Rgb signal) { return each(signal, hlg_scene_light); });
    program.add(
        [gain = cpu::CurveTable([](Rgb c) { return each(c, hlg_gain); }, cpu::Precision::kUsual)](const Run& run) {
          const cpu::Row gains = run.spare[0];
          cpu::colour_kernels().affine(run.row, Affine{{kWideLuma, kWideLuma, kWideLuma}, {}}, run.n, gains);
          cpu::colour_kernels().curve(gains, gain, run.n);
          for (int c = 0; c < 3; ++c)
            std::transform(gains[c], gains[c] + run.n, run.row[c], run.row[c], std::multiplies());
        });
    program.curve([](Rgb light) { return each(light * kHlgPeak, to_pq); });
  }
  program.curve([shoulder = Shoulder(*this)](Rgb signal) { return each(signal, shoulder); });
  if (wide)
    program.add([](const Run& run) { cpu::colour_kernels().clipped_affine(run.row, kToBt709, run.n, run.row); });
  program.curve([](Rgb light) { return srgb_encode(light); });
}

void HdrInput::draw(vulkan::Chain& chain) const {
  vulkan::Pass& pass = chain.pass();
  const Shoulder shoulder(*this);
  if (coding == Hdr::kHlg) pass.apply("hdr_input:hlg_to_pq", kWideLuma, kHlgPeak);
  pass.apply("hdr_input:shoulder", shoulder.knee, shoulder.white, shoulder.peak);
  pass.apply("scale", 1 / white);
  if (wide) pass.apply("affine", kToBt709);
  pass.apply("saturate");
  pass.apply("srgb_encode");
}

}  // namespace smashpost::effects::hdr_input
