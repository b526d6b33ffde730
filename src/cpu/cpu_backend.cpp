#include "cpu/cpu_backend.h"

#include <fmt/core.h>

#include "cpu/kernels/samples.h"
#include "cpu/pipeline.h"

namespace smashpost::cpu {
namespace {

class CpuBackend final : public Backend {
 public:
  explicit CpuBackend(const Executor& executor) : workers_(executor) {}

  [[nodiscard]] std::string name() const override { return fmt::format("cpu ({})", instruction_set()); }
  [[nodiscard]] int frames_in_flight() const override { return 1; }

  void configure(const Plan& plan) override {
    std::unique_ptr<Pipeline> earlier = std::move(pipeline_);  // If anything throws, it is not used again.
    if (earlier && earlier->plan().has_shape_of(plan)) {
      earlier->adjust(plan);
      pipeline_ = std::move(earlier);
      return;
    }
    earlier.reset();  // Frees the old tables first.
    pipeline_ = std::make_unique<Pipeline>(plan, workers_);
  }

  void submit(const Frame& frame) override { pipeline_->run(frame); }
  void finish_oldest() override {}

 private:
  Workers workers_;
  std::unique_ptr<Pipeline> pipeline_;
};

}  // namespace

std::unique_ptr<Backend> make_backend(const Executor& executor) { return std::make_unique<CpuBackend>(executor); }

}  // namespace smashpost::cpu
