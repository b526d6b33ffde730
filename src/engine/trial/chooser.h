#pragma once

#include <map>

#include "engine/trial/race.h"
#include "engine/trial/verdicts.h"
#include "options/settings.h"

namespace smashpost::trial {

/// Decides which GPU, if any, `-backend auto` gives a plan to. A device must first draw a plan of that kind as the
/// reference does, and faster than the CPU. It belongs to an Engine, and is called on that one's thread.
class Chooser {
 public:
  Chooser(std::shared_ptr<vulkan::SharedDevice> devices, Log log)
      : devices_(std::move(devices)), log_(std::move(log)) {}

  /// Returns the device's number, as `-device` takes it, or nothing for the CPU. A device that the settings name need
  /// not be faster, and nor need one for a plan that the CPU cannot run. With no device for such a plan, it throws.
  std::optional<std::string> choose(const Settings& settings, const Plan& plan, const Replan& replan,
                                    const Executor& executor);
  /// The trials between two calls of this share one allowance of time.
  void renew_allowance() { spent_ = {}; }

  Feed feed = Feed::kOneAtATime;

 private:
  /// One device and one kind of plan.
  struct Candidate {
    vulkan::Device device;
    std::string number;
    std::string work;
    bool must_be_faster = true;
  };

  Verdict verdict_on(const Candidate& candidate, const Plan& plan, const Replan& replan, const Executor& executor);
  Verdict try_out(const Candidate& candidate, const Plan& plan, const Replan& replan, const Executor& executor);

  std::shared_ptr<vulkan::SharedDevice> devices_;
  Log log_;
  vulkan::Deadline::duration spent_{};
  std::vector<std::string> faults_;  ///< The trials for the choice in hand have found these.
};

/// Describes the shaders that a plan needs, as far as they can change while the settings stay the same.
std::string kind_of(const Plan& plan);

}  // namespace smashpost::trial
