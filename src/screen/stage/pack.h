#pragma once

#include <map>
#include <string>
#include <vector>

#include "screen/settings.h"

namespace smashpost::screen {

/// The stage LUTs of a mod pack, by stage.
class StagePack {
 public:
  /// A folder that has no stage LUT is an Error.
  StagePack(const std::string& folder, StageForm form);
  bool operator==(const StagePack&) const = default;

  /// Returns the LUT for a stage's folder, or else for a stage that looks the same, or else an empty string.
  [[nodiscard]] std::string lut_for(const std::string& stage) const;
  /// Returns why a match on that stage is left as it was, or an empty string if it is not. `stage` may be empty.
  [[nodiscard]] std::string why_left(const std::string& stage) const;
  [[nodiscard]] std::vector<std::string> luts() const;
  [[nodiscard]] const std::string& folder() const { return folder_; }

 private:
  std::string folder_;
  StageForm form_;
  std::map<std::string, std::string> luts_;
};

}  // namespace smashpost::screen
