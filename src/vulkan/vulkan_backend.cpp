#include "vulkan/vulkan_backend.h"

#include "vulkan/planes.h"

namespace smashpost::vulkan {
namespace {

class VulkanBackend final : public Backend {
 public:
  VulkanBackend(std::shared_ptr<Gpu> gpu, Log log, const Setup& setup)
      : log_(std::move(log)),
        gpu_(std::move(gpu)),
        deadline_(setup.deadline),
        lender_(std::make_shared<const MappedMemory::Lender>(
            [gpu = gpu_](size_t bytes) { return gpu->blocks().take(gpu, bytes); })) {
    if (setup.mapped != nullptr) setup.mapped->add(lender_);
  }
  ~VulkanBackend() override {
    const auto turn = gpu_->take_turn();
    gpu_->prepare_to_free();
    pl_gpu_finish(gpu_->get());
    const Traffic traffic = held_->kept.traffic;
    held_.reset();
    if (submitted_ > 0)
      log_.debug("vulkan: {} frames took {} uploads, {} copies and {} stalls", submitted_, traffic.uploads,
                 traffic.copies, traffic.stalls);
  }

  [[nodiscard]] std::string name() const override { return fmt::format("vulkan ({})", gpu_->name()); }
  [[nodiscard]] int frames_in_flight() const override { return kFramesOnDevice; }
  void configure(const Plan& plan) override {
    plan_ = plan;
    held_->kept.uploads.forget_numbers();
  }

  void submit(const Frame& frame) override {
    const auto turn = gpu_->take_turn();
    Kept& kept = held_->kept;
    pl_dispatch_reset_frame(gpu_->dispatch());
    Chain chain(*gpu_, kept, plan_, frame, deadline_);
    const Transfer::Planes input = chain.planes_of(frame);
    const Transfer::Planes original = frame.with_hud ? chain.planes_of(*frame.with_hud, std::nullopt) : input;
    chain.start(read_input(plan_, input), plan_.input.size);
    for (const Step& step : plan_.steps) {
      step.effect->draw(chain);
      chain.make_room();
    }
    write_output(chain, original, download_of(submitted_).targets(*gpu_, frame.output, kept.traffic));
    // Uploads and downloads share a queue, and a download waits there for its frame to be drawn. So it goes behind the
    // next frame's uploads, which then run during that drawing.
    start_downloads(submitted_);
    kept.textures.end_frame();
    kept.memory.end_frame();
    kept.uploads.end_frame();
    gpu_->blocks().end_frame();
    if (submitted_++ == 0) log_.debug("{} Vulkan passes a frame", chain.passes_drawn());
  }

  void finish_oldest() override {
    const auto turn = gpu_->take_turn();
    const size_t oldest = finished_++;
    if (finished_ == submitted_) ++held_->kept.traffic.stalls;
    start_downloads(finished_);
    download_of(oldest).finish_download(*gpu_);
  }

 private:
  /// All that is on the device.
  struct Held {
    Kept kept;
    std::array<Transfer, kFramesOnDevice> downloads;
  };

  Transfer& download_of(size_t frame) { return held_->downloads[frame % kFramesOnDevice]; }
  /// Makes sure that the first `count` frames are on their way back.
  void start_downloads(size_t count) {
    for (; downloading_ < count; ++downloading_) download_of(downloading_).start_download(*gpu_);
  }

  Log log_;
  std::shared_ptr<Gpu> gpu_;
  Deadline deadline_;
  std::shared_ptr<const MappedMemory::Lender> lender_;
  std::unique_ptr<Held> held_ = std::make_unique<Held>();
  Plan plan_;
  size_t submitted_ = 0;
  size_t downloading_ = 0;
  size_t finished_ = 0;
};

}  // namespace

std::shared_ptr<Gpu> SharedDevice::open(const std::string& wanted) {
  const std::lock_guard lock(mutex_);
  const auto found = gpus_.find(wanted);
  if (found != gpus_.end() && found->second && !found->second->failed()) return found->second;
  return gpus_[wanted] = std::make_shared<Gpu>(wanted, log_);
}

void SharedDevice::close(const std::string& wanted) {
  const std::lock_guard lock(mutex_);
  if (const auto found = gpus_.find(wanted); found != gpus_.end() && found->second.use_count() == 1)
    found->second.reset();
}

std::unique_ptr<Backend> make_backend(std::shared_ptr<Gpu> gpu, const Log& log, const Setup& setup) {
  return std::make_unique<VulkanBackend>(std::move(gpu), log, setup);
}

}  // namespace smashpost::vulkan
