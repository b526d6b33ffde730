#include "vulkan/vulkan_backend.h"

#include "vulkan/planes.h"

namespace smashpost::vulkan {
namespace {

class VulkanBackend final : public Backend {
 public:
  VulkanBackend(std::shared_ptr<Gpu> gpu, Log log) : log_(std::move(log)), gpu_(std::move(gpu)) {}
  ~VulkanBackend() override {
    const auto turn = gpu_->take_turn();
    gpu_->prepare_to_free();
    pl_gpu_finish(gpu_->get());
    held_.reset();
  }

  [[nodiscard]] std::string name() const override { return fmt::format("vulkan ({})", gpu_->name()); }
  [[nodiscard]] int frames_in_flight() const override { return kSlots; }
  void configure(const Plan& plan) override { plan_ = plan; }

  void submit(const Frame& frame) override {
    const auto turn = gpu_->take_turn();
    Slot& slot = held_->slots[submitted_ % kSlots];
    slot.output = frame.output;
    pl_dispatch_reset_frame(gpu_->dispatch());
    Chain chain(*gpu_, held_->textures, held_->memory, plan_, frame);
    const Transfer::Planes input = chain.planes_of(frame);
    chain.start(read_input(plan_, input), plan_.input.size);
    for (const Step& step : plan_.steps) {
      step.effect->draw(chain);
      chain.make_room();
    }
    const Transfer::Planes original = frame.with_hud ? slot.with_hud.upload(*gpu_, *frame.with_hud) : input;
    write_output(chain, original, slot.download.targets(*gpu_, plan_.output));
    slot.download.start_download(*gpu_);
    held_->textures.end_frame();
    held_->memory.end_frame();
    if (submitted_++ == 0) log_.debug("{} Vulkan passes a frame", chain.passes_drawn());
  }

  void finish_oldest() override {
    const auto turn = gpu_->take_turn();
    Slot& slot = held_->slots[finished_++ % kSlots];
    slot.download.finish_download(*gpu_, slot.output);
  }

 private:
  /// Three let one frame upload while one is drawn and one downloads.
  static constexpr int kSlots = 3;

  /// What a frame in flight holds to itself.
  struct Slot {
    Transfer with_hud;
    Transfer download;
    FrameView output;
  };
  /// All that is on the device.
  struct Held {
    TextureStore textures;
    Memory memory;
    std::array<Slot, kSlots> slots;
  };

  Log log_;
  std::shared_ptr<Gpu> gpu_;
  std::unique_ptr<Held> held_ = std::make_unique<Held>();
  Plan plan_;
  size_t submitted_ = 0;
  size_t finished_ = 0;
};

}  // namespace

std::shared_ptr<Gpu> SharedDevice::open(const std::string& wanted) {
  const std::lock_guard lock(mutex_);
  if (!gpu_ || gpu_->failed() || wanted != wanted_) gpu_ = std::make_shared<Gpu>(wanted, log_);
  wanted_ = wanted;
  return gpu_;
}

std::unique_ptr<Backend> make_backend(std::shared_ptr<Gpu> gpu, const Log& log) {
  return std::make_unique<VulkanBackend>(std::move(gpu), log);
}

}  // namespace smashpost::vulkan
