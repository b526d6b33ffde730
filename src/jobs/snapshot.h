#pragma once

#include <string>
#include <vector>

#include "jobs/footage.h"
#include "jobs/transcode.h"

namespace smashpost {

/// One frame of an input, to be processed in several ways.
class Snapshot {
 public:
  enum class Values { kDisplay, kLinear };

  /// Takes the first frame that the recipe's input options leave.
  Snapshot(const std::string& path, const Recipe& recipe, const Log& log);

  [[nodiscard]] Image<Rgb> render(const Settings& settings, Values values);
  /// Of the last render().
  [[nodiscard]] const Plan& plan() const { return plan_; }
  [[nodiscard]] const std::vector<std::string>& files() const { return footage_.files(); }

 private:
  Log log_;
  Footage footage_;
  Shot shot_;
  Mask found_hud_;
  Plan plan_;
};

}  // namespace smashpost
