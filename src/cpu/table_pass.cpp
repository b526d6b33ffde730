#include "cpu/code_table.h"
#include "cpu/kernels/deep_codes.h"

namespace smashpost::cpu {
namespace {

void fill_deep_column(const CodeProgram& program, int second, int third, uint32_t* column) {
  // After the entries come the pairs of points that each slope is measured between.
  constexpr int kPoints = kDeepEntries + 4 * kSlopeGroups;
  Rows rows = CodeProgram::column(kPoints, 4, 4 * second, 4 * third);
  const Row source = rows[CodeProgram::kSource];
  for (int i = 0; i < 4 * kSlopeGroups; ++i) {
    const int middle = (2 * (i / 4) + 1) * 512 / kSlopeGroups;
    source[0][kDeepEntries + i] = static_cast<float>(middle);
    source[1 + i % 4 / 2][kDeepEntries + i] += i % 2 == 0 ? -2.0F : 2.0F;
  }
  program.run(rows, kPoints);
  deep_kernels().make_column(rows[CodeProgram::kResult], column);
}

CodeTable table_for(const PassSetup& setup, Steps steps) {
  if (setup.plan.input.layout->depth == 8) return CodeTable(CodeProgram(setup, steps));
  return {kDeepEntries, kDeepWords, std::bind_front(fill_deep_column, CodeProgram(setup, steps))};
}

class TablePass final : public CodeKernel {
 public:
  TablePass(const PassSetup& setup, Steps steps)
      : table_(table_for(setup, steps)), words_(setup.workers.count(), WordRows(setup.plan.input.size.width)) {}

  void run(const Strip& strip) override {
    const Layout& layout = *strip.from.format.layout;
    const auto map = layout.depth > 8 ? deep_kernels().map_rows : code_kernels().map_rows;
    for (int y = strip.first; y < strip.end; y += 1 << layout.chroma_y)
      map(table_, strip.from, strip.to, y, words_[strip.worker]);
  }

 private:
  CodeTable table_;
  std::vector<WordRows> words_;
};

}  // namespace

CodeKernelPtr table_pass(const PassSetup& setup, Steps steps) {
  if (!CodeTable::suits(setup.plan) || setup.fleeting || !std::all_of(steps.begin(), steps.end(), maps_colours))
    return nullptr;
  return std::make_unique<TablePass>(setup, steps);
}

}  // namespace smashpost::cpu
