#pragma once

#include <optional>
#include <string>
#include <vector>

#include "options/option.h"

namespace smashpost {

/// Frames a second, as a fraction in its lowest terms.
struct Rate {
  int frames = 60;
  int seconds = 1;

  bool operator==(const Rate&) const = default;
  [[nodiscard]] double value() const { return 1.0 * frames / seconds; }

  static Rate nearest(double value);
  /// Takes the forms that FFmpeg does: `60`, `29.97`, `60000/1001` and names such as `ntsc`. Anything else, or a rate
  /// above `most`, is a UsageError that names the option.
  static Rate parse(const std::string& option, const std::string& text, int most);
};

/// Which frames the output has, where they are not simply the input's.
struct RetimeSettings {
  std::string repeat;       ///< `-r`, as the user wrote it.
  std::string interpolate;  ///< The same for `-interpolate`.
  double speed = 1;
  std::optional<float> shutter;  ///< In degrees. Empty is `auto`.

  bool operator==(const RetimeSettings&) const = default;
  std::vector<Option> options();
  /// Options that contradict each other are a UsageError.
  void check() const;

  /// Whether frames are made along the motion, and not only repeated or dropped.
  [[nodiscard]] bool makes_frames() const { return !interpolate.empty() || speed != 1; }
  [[nodiscard]] bool retimes() const { return !repeat.empty() || makes_frames(); }
  /// The output's rate for input of that rate. It is empty where the frames keep their own times.
  [[nodiscard]] std::optional<Rate> output_rate(Rate input) const;
  /// How long the shutter is open for each frame of an output at `rate`, in which a frame of the source lasts for
  /// `duration`. It is 0 for sharp frames.
  [[nodiscard]] double open_seconds(double rate, double duration) const;
};

}  // namespace smashpost
