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
      : light_(*kernel->added_light()),
        reader_(setup.plan),
        scene_([this](const Frame& frame, int y, const Row& row, Rows& spare) { read_light(frame, y, row, spare); },
               setup.plan.input.size, setup.workers),
        to_codes_(setup.plan.input.rgb_to_codes()),
        unlit_(setup, unlit),
        lit_(setup, after, [](Rgb display) { return srgb_decode(display); }),
        rows_(setup.workers.count(), Rows({setup.plan.input.size.width, 5})),
        words_(setup.workers.count(), WordRows(setup.plan.input.size.width)) {
    // A lone step with no name is the conversion from sRGB, which a polynomial does faster than a table.
    if (before.size() != 1 || !before[0].label.empty()) to_light_.emplace(before, Precision::kQuick, &setup.cache);
    scene_.add(std::move(kernel), Reach::kRows, AddedLight::kSurveyRows, setup.plan.input.size);
  }

  void survey(const FrameJob& job, const Frame& from, Workers& /*workers*/) override { scene_.start(job, from); }

  void run(const Strip& strip) override {
    const int step = 1 << strip.from.format.layout->chroma_y;
    for (int y = strip.first; y < strip.end; y += step) map_rows(strip, y, std::min(step, strip.end - y));
  }

 private:
  /// Pixels are lit or unlit in runs of this many.
  static constexpr int kRun = 64;
  /// This many stay in the fastest cache from one kernel to the next.
  static constexpr int kLongestSpan = 512;
  /// In `rows_`, after two spare ones.
  static constexpr int kScene = 2;
  static constexpr int kLight = 3;

  void read_light(const Frame& frame, int y, const Row& row, Rows& spare) const {
    const int n = frame.format.size.width;
    reader_(frame, y, row, spare);
    to_light_ ? to_light_->run({row, n, spare}) : colour_kernels().decode_quickly(row, n);
  }

  void map_rows(const Strip& strip, int y, int count) {
    Rows& rows = rows_[strip.worker];
    const int width = rows.size().width;
    std::array<bool, 2> lit{};
    for (int i = 0; i < count; ++i) lit[i] = light_.light_for(y + i, AddedLight::kFaintest, rows[0], rows[kLight + i]);
    const auto is_lit = [&](int x) {
      const auto in_row = [&](int i) {
        return lit[i] && colour_kernels().peak(rows[kLight + i], x, std::min(x + kRun, width)) > AddedLight::kFaintest;
      };
      return in_row(0) || in_row(1);
    };
    for (int first = 0, end = 0; first < width; first = end) {
      const bool own = is_lit(first);
      for (end = first + kRun; end < width && end < first + kLongestSpan && is_lit(end) == own;) end += kRun;
      const int n = std::min(end, width) - first;
      if (own) {
        light_span(strip, y, count, lit, first, n);
      } else {
        code_kernels().map_rows(unlit_, strip.from.columns(first, n), strip.to.columns(first, n), y,
                                words_[strip.worker]);
      }
    }
  }

  void light_span(const Strip& strip, int y, int count, std::array<bool, 2> lit, int first, int n) {
    Rows& rows = rows_[strip.worker];
    WordRows& words = words_[strip.worker];
    for (int i = 0; i < count; ++i) {
      const Row light = from_column(rows[kLight + i], first);
      read_light(strip.from.columns(first, n), y + i, rows[kScene], rows);
      code_kernels().keys_of_light(rows[kScene], lit[i] ? &light : nullptr, to_codes_, n, words[i]);
      code_kernels().look_up(lit_, n, words[i]);
    }
    code_kernels().write_entries(words[0], words[count - 1], strip.to.columns(first, n), y);
  }

  AddedLight& light_;
  RowReader reader_;
  RowChain scene_;
  std::optional<Program> to_light_;
  Affine to_codes_;
  CodeTable unlit_;
  CodeTable lit_;
  std::vector<Rows> rows_;
  std::vector<WordRows> words_;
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
