#include "cpu/passes.h"
#include "cpu/row_chain.h"
#include "cpu/row_io.h"

namespace smashpost::cpu {
namespace {

class FloatPass final : public CodeKernel {
 public:
  FloatPass(const Plan& plan, Steps steps, Workers& workers)
      : chain_(RowReader(plan), plan.input.size, workers),
        writer_(plan),
        results_(workers.count(), Rows({plan.output.size.width, 2})),
        spare_(workers.count(), Rows({plan.output.size.width, RowWriter::kSpareRows})) {
    chain_.add(plan, steps);
  }

  void survey(const FrameJob& job, const Frame& from, Workers& /*workers*/) override { chain_.start(job, from); }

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
  RowChain chain_;
  RowWriter writer_;
  std::vector<Rows> results_;
  std::vector<Rows> spare_;
};

}  // namespace

CodeKernelPtr float_pass(const Plan& plan, Steps steps, Workers& workers) {
  return std::make_unique<FloatPass>(plan, steps, workers);
}

}  // namespace smashpost::cpu
