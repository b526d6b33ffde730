#pragma once

#include <optional>

#include <cmath>
#include <utility>
#include "screen/stage/recogniser.h"

namespace smashpost::screen {

/// Recognises one match's stage as its frames come, for a host that cannot read ahead.
class LiveStage {
 public:
  /// Returns the stage's folder, which is empty if it has given up. It returns nothing while it is still looking.
  std::optional<std::string> add(const FrameView& picture, double time) {
    constexpr double kWait = 1;  // Seconds between the frames that are looked at.
    if (!stage_ && (!last_time_ || std::abs(time - *last_time_) >= kWait)) {
      last_time_ = time;
      recogniser_.add(picture);
      if (recogniser_.is_finished() || !recogniser_.stage().empty()) stage_ = std::exchange(recogniser_, {}).stage();
    }
    return stage_;
  }

 private:
  StageRecogniser recogniser_;
  std::optional<double> last_time_;
  std::optional<std::string> stage_;
};

}  // namespace smashpost::screen
