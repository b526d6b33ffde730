#pragma once

#include <optional>
#include <string>

#include "base/log.h"
#include "vulkan/devices.h"

namespace smashpost::trial {

/// What a trial of one device on one kind of plan has shown.
struct Verdict {
  enum class Kind {
    kUnfinished,  ///< The trial ran out of time, or its process ended.
    kFailed,      ///< The device gave an error, which may pass.
    kWrong,
    kRight,
  };
  Kind kind = Kind::kUnfinished;
  std::string cause;       ///< This tells the user what went wrong.
  double gpu_seconds = 0;  ///< This is for each frame, and so is the next.
  double cpu_seconds = 0;
  int tries = 0;
  int64_t time = 0;  ///< This counts seconds from 1970.
};

/// Keeps a device's verdicts in the user's cache folder, for this driver and this release of smashpost. A file that is
/// missing, damaged or cannot be written costs only another trial.
class Verdicts {
 public:
  Verdicts(const vulkan::Device& device, Log log);

  /// `work` describes the kind of plan.
  [[nodiscard]] std::optional<Verdict> find(const std::string& work) const;
  void keep(const std::string& work, const Verdict& verdict) const;
  void forget_all() const;

 private:
  [[nodiscard]] std::string path_for(const std::string& work) const;

  std::string folder_;  ///< It is empty where the user has no cache folder.
  Log log_;
};

}  // namespace smashpost::trial
