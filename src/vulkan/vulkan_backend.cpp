#include "vulkan/vulkan_backend.h"

#include "vulkan/passes/passes.h"

namespace smashpost::vulkan {
namespace {

class VulkanBackend final : public Backend {
 public:
  VulkanBackend(const std::string& device, const Log& log) : log_(log), gpu_(device, log), store_(gpu_) {}
  ~VulkanBackend() override {
    gpu_.prepare_to_free();
    pl_gpu_finish(gpu_.get());
  }

  [[nodiscard]] std::string name() const override { return fmt::format("vulkan ({})", gpu_.name()); }
  [[nodiscard]] int frames_in_flight() const override { return static_cast<int>(slots_.size()); }
  void configure(const Plan& plan) override { plan_ = plan; }

  void submit(const FrameJob& job) override {
    Slot& slot = slots_[submitted_ % slots_.size()];
    slot.output = job.output;
    pl_dispatch_reset_frame(gpu_.dispatch());
    const Transfer::Planes input = slot.upload.upload(gpu_, job.input);
    Chain chain(store_, plan_, job);
    read_input(chain, input);
    for (const Step& step : plan_.steps) std::visit([&](const auto& stage) { run(chain, stage); }, step.stage);
    write_output(chain, input, slot.download.targets(gpu_, plan_.output));
    slot.download.start_download(gpu_);
    store_.end_frame();
    if (submitted_++ == 0) log_.debug("{} Vulkan passes a frame", chain.passes_drawn());
  }

  void finish_oldest() override {
    Slot& slot = slots_[finished_++ % slots_.size()];
    slot.download.finish_download(gpu_, slot.output);
  }

 private:
  /// What a frame in flight holds to itself. Three let one upload while one is drawn and one downloads.
  struct Slot {
    Transfer upload;
    Transfer download;
    Frame output;
  };

  Log log_;
  Gpu gpu_;
  TextureStore store_;
  std::array<Slot, 3> slots_;
  Plan plan_;
  size_t submitted_ = 0;
  size_t finished_ = 0;
};

}  // namespace

std::unique_ptr<Backend> make_backend(const std::string& device, const Log& log) {
  return std::make_unique<VulkanBackend>(device, log);
}

}  // namespace smashpost::vulkan
