#include "cpu/cpu_backend.h"

#include <fmt/core.h>

#include "cpu/deep_path.h"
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
    run_ = nullptr;  // Frees the old table first.
    if (TablePath::takes(plan)) return use<TablePath>(plan);
    DeepPath::takes(plan) ? use<DeepPath>(plan) : use<FloatPath>(plan);
  }

  void submit(const FrameJob& job) override { run_(job); }
  void finish_oldest() override {}

 private:
  template <typename Path>
  void use(const Plan& plan) {
    run_ = [path = std::make_shared<Path>(plan, pool_)](const FrameJob& job) { path->run(job); };
  }

  ThreadPool pool_;
  std::function<void(const FrameJob&)> run_;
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
