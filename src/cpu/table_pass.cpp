#include "color/transfer.h"
#include "cpu/added_light.h"
#include "cpu/code_table.h"
#include "cpu/kernels/colour.h"
#include "cpu/kernels/samples.h"
#include "cpu/passes.h"
#include "cpu/row_chain.h"
#include "cpu/row_io.h"

namespace smashpost::cpu {
namespace {

class TablePass : public CodeKernel {
 public:
  TablePass(const PassSetup& setup, Steps steps)
      : table_(setup, steps), words_(setup.workers.count(), WordRows(setup.plan.input.size.width)) {}

  void run(const Strip& strip) override {
    const Layout& layout = *strip.from.format.layout;
    const auto map = table_.is_sparse() ? code_kernels().map_deep_rows : code_kernels().map_rows;
    for (int y = strip.first; y < strip.end; y += 1 << layout.chroma_y)
      map(table_, strip.from, strip.to, y, words_[strip.worker]);
  }

 private:
  CodeTable table_;

 protected:
  std::vector<WordRows> words_;
};

/// A lit pixel is written as 8-bit codes of its light, which a second table takes through the later steps. That costs
/// up to half a code, and subsampled chroma averages most of it away.
class LitTablePass final : public TablePass {
 public:
  LitTablePass(const PassSetup& setup, Steps unlit, Steps before, KernelPtr kernel, Steps after)
      : TablePass(setup, unlit),
        light_(*kernel->added_light()),
        reader_(setup.plan),
        scene_(reader_, setup.plan.input.size, setup.workers),
        to_light_(before, Precision::kQuick, &setup.cache),
        to_display_([](Rgb light) { return srgb_encode(saturate(light)); }, Precision::kQuick),
        to_codes_(setup.plan.input.rgb_to_codes()),
        lit_(setup, after, [](Rgb display) { return srgb_decode(display); }),
        rows_(setup.workers.count(), Rows({setup.plan.input.size.width, 5})) {
    scene_.add(setup.plan, before, &setup.cache);
    scene_.add(std::move(kernel), Reach::kRows, AddedLight::kSurveyRows, setup.plan.input.size);
  }

  void survey(const FrameJob& job, const Frame& from, Workers& /*workers*/) override { scene_.start(job, from); }

  void run(const Strip& strip) override {
    TablePass::run(strip);
    const int step = 1 << strip.from.format.layout->chroma_y;
    for (int y = strip.first; y < strip.end; y += step) light_rows(strip, y, std::min(step, strip.end - y));
  }

 private:
  static constexpr int kRun = 64;
  /// In `rows_`, after two spare ones.
  static constexpr int kScene = 2;
  static constexpr int kLight = 3;

  void light_rows(const Strip& strip, int y, int count) {
    Rows& rows = rows_[strip.worker];
    const int width = rows.size().width;
    std::array<bool, 2> lit{};
    for (int i = 0; i < count; ++i) lit[i] = light_.light_for(y + i, AddedLight::kFaintest, rows[0], rows[kLight + i]);
    if (!lit[0] && !lit[1]) return;
    const auto is_lit = [&](int x) {
      const auto in_row = [&](int i) {
        return lit[i] && colour_kernels().peak(rows[kLight + i], x, std::min(x + kRun, width)) > AddedLight::kFaintest;
      };
      return in_row(0) || in_row(1);
    };
    for (int first = 0; first < width; first += kRun) {
      int end = first;
      while (end < width && is_lit(end)) end += kRun;
      if (end > first) light_span(strip, y, count, lit, first, std::min(end, width));
      first = end;
    }
  }

  void light_span(const Strip& strip, int y, int count, std::array<bool, 2> lit, int first, int end) {
    Rows& rows = rows_[strip.worker];
    WordRows& words = words_[strip.worker];
    const int n = end - first;
    const Row scene = rows[kScene];
    for (int i = 0; i < count; ++i) {
      reader_(strip.from.columns(first, n), y + i, scene, rows);
      to_light_.run({scene, n, rows});
      if (lit[i]) sample_kernels().weigh_row(from_column(rows[kLight + i], first), 1, true, n, scene);
      to_display_.run({scene, n, rows});
      code_kernels().look_up(lit_, scene, to_codes_, n, words[i]);
    }
    code_kernels().write_entries(words[0], words[count - 1], strip.to.columns(first, n), y);
  }

  AddedLight& light_;
  RowReader reader_;
  RowChain scene_;
  Program to_light_;
  Program to_display_;
  Affine to_codes_;
  CodeTable lit_;
  std::vector<Rows> rows_;
};

}  // namespace

CodeKernelPtr table_pass(const PassSetup& setup, Steps steps) {
  if (!CodeTable::suits(setup) || !std::all_of(steps.begin(), steps.end(), maps_colours)) return nullptr;
  return std::make_unique<TablePass>(setup, steps);
}

CodeKernelPtr lit_table_pass(const PassSetup& setup, Steps steps) {
  const auto adder = std::find_if_not(steps.begin(), steps.end(), maps_colours);
  const Layout& layout = *setup.plan.input.layout;
  if (!CodeTable::suits(setup) || setup.fleeting || layout.depth != 8 || layout.chroma_x == 0 || adder == steps.end())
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
