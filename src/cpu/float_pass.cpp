#include "cpu/passes.h"
#include "cpu/row_chain.h"
#include "cpu/row_io.h"

namespace smashpost::cpu {
namespace {

class FloatPass final : public AdjustablePass {
 public:
  FloatPass(const PassSetup& setup, Steps steps)
      : setup_(setup),
        chain_(RowReader(setup.plan), setup.plan.input.size, setup.workers),
        writer_(setup.plan),
        results_(setup.workers.count(), Rows({setup.plan.output.size.width, 2})),
        spare_(setup.workers.count(), Rows({setup.plan.output.size.width, RowWriter::kSpareRows})) {
    chain_.add(setup.plan, steps, &setup.cache);
  }

  bool adjust(Steps steps) override { return chain_.adjust(setup_.plan, steps, &setup_.cache); }

  void survey(const Frame& frame, const FrameView& from, Workers& /*workers*/) override { chain_.start(frame, from); }

  void run(const Strip& strip) override {
    Rows& result = results_[strip.worker];
    Rows& spare = spare_[strip.worker];
    const int step = 1 << strip.to.format.layout->chroma_y;
    for (int y = strip.first; y < strip.end; y += step) {
      const int count = std::min(step, strip.end - y);
      for (int i = 0; i < count; ++i) {
        chain_.render(y + i, result[i], strip.worker);
        writer_.finish(result[i], strip.from, y + i, spare);
      }
      writer_.write(result, count, strip.to, y, spare);
    }
  }

 private:
  PassSetup setup_;
  RowChain chain_;
  RowWriter writer_;
  std::vector<Rows> results_;
  std::vector<Rows> spare_;
};

}  // namespace

std::unique_ptr<AdjustablePass> float_pass(const PassSetup& setup, Steps steps) {
  return std::make_unique<FloatPass>(setup, steps);
}

}  // namespace smashpost::cpu
