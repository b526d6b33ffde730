#pragma once

#include <stop_token>

#include "base/scratch_folder.h"
#include "engine/trial/accuracy.h"
#include "engine/trial/race.h"

namespace smashpost {

/// Tries every effect and the main pixel formats on a device, for `smashpost devices -check`.
class DeviceCheck {
 public:
  /// The result for one effect, or one pair of formats.
  struct Row {
    std::string name;
    trial::Accuracy accuracy;
    std::optional<trial::RaceResult> race;  ///< The CPU has none, and nor has an effect that the CPU lacks.
    std::string lack;                       ///< This is set where the device has no means to try it.
    std::string error;

    [[nodiscard]] bool passes() const { return accuracy.passes && (!race || race->agree) && error.empty(); }
  };

  /// It writes the LUTs and the shader that it needs into a folder of its own.
  DeviceCheck(Executor executor, std::stop_token stop);

  /// Each calls `show` with one row after another. A GPU's rows end at its first error.
  void run_on_cpu(const std::function<void(const Row&)>& show) const;
  void run_on(const std::shared_ptr<vulkan::Gpu>& gpu, const std::function<void(const Row&)>& show) const;

 private:
  /// One plan to try, by its options and its pixel formats.
  struct Variant {
    trial::Replan replan;
    trial::Sizes sizes;
    bool is_exact_on_cpu = true;  ///< The CPU approximates some effects in 8 bits, and is not held to them there.
  };
  struct Subject {
    std::string name;
    std::vector<Variant> variants;  ///< The first one is timed.
  };

  void add(const std::string& name, const std::string& options, const char* input, const char* output,
           bool is_exact_on_cpu);
  Subject& subject(const std::string& name);
  void try_on(const std::shared_ptr<vulkan::Gpu>& gpu, const Subject& subject, Row& row) const;

  Executor executor_;
  std::stop_token stop_;
  ScratchFolder files_;
  std::vector<Subject> subjects_;
};

}  // namespace smashpost
