#include "cpu/code_table.h"
#include "cpu/kernels/deep_codes.h"
#include "cpu/kernels/samples.h"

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

CodeTable table_for(const Layout& layout, const CodeProgram& program) {
  if (layout.depth == 8) return CodeTable(program);
  return {kDeepEntries, kDeepWords, std::bind_front(fill_deep_column, program)};
}

class TablePass final : public CodeKernel {
 public:
  TablePass(const PassSetup& setup, Steps steps)
      : program_(setup, steps),
        table_(table_for(*setup.plan.input.layout, program_)),
        words_(setup.workers.count(), WordRows(setup.plan.input.size.width)) {}

  void survey(const Frame& /*frame*/, const FrameView& /*from*/, Workers& /*workers*/) override { ++frames_; }

  void run(const Strip& strip) override {
    const Layout& layout = *strip.from.format.layout;
    // One RGB picture asks for several times as many entries as it has pixels, and it may be a still.
    if (frames_ == 1 && layout.depth == 8 && layout.chroma_x == 0) return run_without_table(strip);
    const auto map = layout.depth > 8 ? deep_kernels().map_rows : code_kernels().map_rows;
    for (int y = strip.first; y < strip.end; y += 1 << layout.chroma_y)
      map(table_, strip.from, strip.to, y, words_[strip.worker]);
  }

 private:
  /// Works out each pixel's own entry, so that the picture is exactly the one that the table gives.
  void run_without_table(const Strip& strip) {
    const int n = strip.from.format.size.width;
    Rows rows({n, CodeProgram::kRows});
    uint32_t* entries = words_[strip.worker][0];
    for (int y = strip.first; y < strip.end; ++y) {
      for (int c = 0; c < 3; ++c)
        sample_kernels().unpack(strip.from.row(c, y), *strip.from.format.layout, c, n, rows[CodeProgram::kSource][c]);
      program_.run(rows, n);
      code_kernels().make_entries(rows[CodeProgram::kResult], n, entries);
      code_kernels().write_entries(entries, entries, strip.to, y);
    }
  }

  CodeProgram program_;
  CodeTable table_;
  std::vector<WordRows> words_;
  int64_t frames_ = 0;
};

}  // namespace

CodeKernelPtr table_pass(const PassSetup& setup, Steps steps) {
  if (!CodeTable::suits(setup.plan) || setup.fleeting || !std::all_of(steps.begin(), steps.end(), maps_colours))
    return nullptr;
  return std::make_unique<TablePass>(setup, steps);
}

}  // namespace smashpost::cpu
