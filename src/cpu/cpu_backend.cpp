#include "cpu/cpu_backend.h"

#include <fmt/core.h>

#include "cpu/float_path.h"
#include "cpu/kernels/samples.h"
#include "cpu/table_path.h"

namespace smashpost::cpu {
namespace {

class CpuBackend final : public Backend {
 public:
  explicit CpuBackend(int threads) : pool_(threads) {}

  [[nodiscard]] std::string name() const override { return fmt::format("cpu ({})", instruction_set()); }
  [[nodiscard]] int frames_in_flight() const override { return 1; }

  void configure(const Plan& plan) override {
    table_path_.reset();
    float_path_.reset();
    if (TablePath::takes(plan)) {
      table_path_.emplace(plan, pool_);
    } else {
      float_path_.emplace(plan, pool_);
    }
  }

  void submit(const FrameJob& job) override { table_path_ ? table_path_->run(job) : float_path_->run(job); }
  void finish_oldest() override {}

 private:
  ThreadPool pool_;
  std::optional<TablePath> table_path_;
  std::optional<FloatPath> float_path_;
};

}  // namespace

std::string missing_stage(const Plan& plan) {
  for (const Step& step : plan.steps) {
    if (!Program::takes(step.stage) && !std::holds_alternative<stage::GameBloom>(step.stage)) return step.label;
  }
  return "";
}

std::unique_ptr<Backend> make_backend(int threads) { return std::make_unique<CpuBackend>(threads); }

}  // namespace smashpost::cpu
