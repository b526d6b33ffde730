#include "cpu/code_table.h"
#include "cpu/kernels/deep_codes.h"

namespace smashpost::cpu {
namespace {

class TablePass final : public CodeKernel {
 public:
  TablePass(const PassSetup& setup, Steps steps)
      : table_(setup, steps), words_(setup.workers.count(), WordRows(setup.plan.input.size.width)) {}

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
