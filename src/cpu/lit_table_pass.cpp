#include "color/transfer.h"
#include "cpu/added_light.h"
#include "cpu/code_table.h"
#include "cpu/row_chain.h"
#include "cpu/row_io.h"

namespace smashpost::cpu {
namespace {

/// A lit pixel is written as 8-bit codes of its light, which a table takes through the later steps. That costs up to
/// half a code, and subsampled chroma averages most of it away.
class LitTablePass final : public CodeKernel {
 public:
  LitTablePass(const PassSetup& setup, Steps unlit, Steps before, KernelPtr kernel, Steps after)
      : reader_(setup.plan),
        scene_([this](const FrameView& frame, int y, const Row& row, Rows& spare) { read_light(frame, y, row, spare); },
               setup.plan.input.size, setup.workers),
        to_codes_(setup.plan.input.rgb_to_codes()),
        unlit_(CodeProgram(setup, unlit)),
        lit_(CodeProgram(setup, after, [](Rgb display) { return srgb_decode(display); })),
        scratch_(setup.workers.count(), Scratch(*kernel->added_light(), setup.plan.input.size)) {
    // A lone step with no name is the conversion from sRGB, which a polynomial does faster than a table.
    if (before.size() != 1 || !before[0].label.empty()) to_light_.emplace(before, Precision::kQuick, &setup.cache);
    scene_.add(std::move(kernel), Reach::kRows, AddedLight::kSurveyRows, setup.plan.input.size);
  }

  void survey(const Frame& frame, const FrameView& from, Workers& /*workers*/) override {
    scene_.start(frame, from);
    for (Scratch& scratch : scratch_) scratch.light.forget();
  }

  void run(const Strip& strip) override {
    const int step = 1 << strip.from.format.layout->chroma_y;
    for (int y = strip.first; y < strip.end; y += step) map_rows(strip, y, std::min(step, strip.end - y));
  }

 private:
  static constexpr int kRun = AddedLight::kRun;
  /// This many runs stay in the fastest cache from one kernel to the next.
  static constexpr int kLongestSpan = 8;

  struct Scratch {
    Scratch(AddedLight& added, Size size)
        : light(added), lit(tiles_over(size, kRun).width), rows({size.width, 3}), words(size.width) {}

    AddedLight::Stretched light;
    std::vector<uint8_t> lit;
    Rows rows;  ///< Two spare ones, and the scene's light.
    WordRows words;
  };

  void read_light(const FrameView& frame, int y, const Row& row, Rows& spare) const {
    const int n = frame.format.size.width;
    reader_(frame, y, row, spare);
    to_light_ ? to_light_->run({row, n, spare}) : colour_kernels().decode_quickly(row, n);
  }

  void map_rows(const Strip& strip, int y, int count) {
    Scratch& scratch = scratch_[strip.worker];
    std::vector<uint8_t>& lit = scratch.lit;
    std::ranges::fill(lit, 0);
    std::array<LightTaps, 2> light{};
    for (int i = 0; i < count; ++i) light[i] = scratch.light.taps_for(y + i, lit);
    for (int run = 0, end = 0; run < std::ssize(lit); run = end) {
      while (end < std::ssize(lit) && end < run + kLongestSpan && lit[end] == lit[run]) ++end;
      const int first = run * kRun;
      const int n = std::min(end * kRun, strip.from.format.size.width) - first;
      const FrameView from = strip.from.columns(first, n);
      const FrameView to = strip.to.columns(first, n);
      if (lit[run] == 0) {
        code_kernels().map_rows(unlit_, from, to, y, scratch.words);
        continue;
      }
      prefetch_below(to, y, 0, n);
      for (int i = 0; i < count; ++i) light_span(from, y + i, light[i], first, scratch.rows, scratch.words[i]);
      code_kernels().write_entries(scratch.words[0], scratch.words[count - 1], to, y);
    }
  }

  /// `span` is the part of the frame that starts at column `first`.
  void light_span(const FrameView& span, int y, LightTaps light, int first, Rows& rows, uint32_t* entries) {
    const int n = span.format.size.width;
    const Row scene = rows[2];
    for (Row& row : light.rows) row = from_column(row, first);
    read_light(span, y, scene, rows);
    code_kernels().add_light(lit_, scene, light, to_codes_, n, entries);
  }

  RowReader reader_;
  RowChain scene_;
  std::optional<Program> to_light_;
  Affine to_codes_;
  CodeTable unlit_;
  CodeTable lit_;
  std::vector<Scratch> scratch_;
};

}  // namespace

CodeKernelPtr lit_table_pass(const PassSetup& setup, Steps steps) {
  const auto adder = std::find_if_not(steps.begin(), steps.end(), maps_colours);
  const Layout& layout = *setup.plan.input.layout;
  if (!CodeTable::suits(setup.plan) || setup.fleeting || layout.depth != 8 || layout.chroma_x == 0 ||
      adder == steps.end())
    return nullptr;
  const Steps after(adder + 1, steps.end());
  // Codes hold no light above 1, so the next effect must have no use for it.
  const auto next = std::find_if(after.begin(), after.end(), [](const Step& step) { return !step.label.empty(); });
  if (!std::all_of(after.begin(), after.end(), maps_colours) || next == after.end() || !next->traits.clips_input)
    return nullptr;
  KernelPtr kernel = adder->effect->kernel({setup.plan, *adder, setup.workers.count()});
  if (kernel->added_light() == nullptr) return nullptr;
  std::vector<Step> unlit(steps.begin(), adder);
  unlit.insert(unlit.end(), after.begin(), after.end());
  return std::make_unique<LitTablePass>(setup, unlit, Steps(steps.begin(), adder), std::move(kernel), after);
}

}  // namespace smashpost::cpu
