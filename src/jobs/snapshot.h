#pragma once

#include <string>
#include <vector>

#include "jobs/footage.h"
#include "jobs/transcode.h"

namespace smashpost {

/// One frame of an input, to be processed in several ways. One thread at a time may call it.
class Snapshot {
 public:
  enum class Values { kDisplay, kLinear };

  /// Takes the first frame that the recipe's input options leave.
  Snapshot(const std::string& path, const Recipe& recipe, const Log& log);

  [[nodiscard]] Image<Rgb> render(const Settings& settings, Values values);
  /// Returns a mask that is 255 wherever those settings leave the frame as it was.
  [[nodiscard]] Mask mask(const Settings& settings);
  /// Whether a scan has found any match round the frame.
  [[nodiscard]] bool has_matches() const { return survey_ && survey_->timeline && !survey_->timeline->empty(); }
  /// Returns the plan that render() last used.
  [[nodiscard]] const Plan& plan() const { return plan_; }
  [[nodiscard]] const std::vector<std::string>& files() const { return footage_.files(); }

 private:
  /// The input is scanned the first time that any settings call for it.
  void give_survey(Engine& engine);

  Log log_;
  JobMatches matches_;
  media::ReaderSetup setup_;
  Footage footage_;
  Frame frame_;
  std::optional<float> sdr_white_;
  std::shared_ptr<const screen::Survey> survey_;
  Plan plan_;
};

}  // namespace smashpost
