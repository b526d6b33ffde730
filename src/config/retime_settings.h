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

  /// Takes the forms that FFmpeg does: `60`, `29.97`, `60000/1001` and names such as `ntsc`. Anything else, or a rate
  /// above `most`, is a UsageError that names the option.
  static Rate parse(const std::string& option, const std::string& text, int most);
};

/// Which frames the output has, where they are not simply the input's.
struct RetimeSettings {
  std::string repeat;  ///< `-r`, as the user wrote it.

  bool operator==(const RetimeSettings&) const = default;
  std::vector<Option> options();

  [[nodiscard]] bool retimes() const { return !repeat.empty(); }
  /// The output's rate for input of that rate. It is empty where the frames keep their own times.
  [[nodiscard]] std::optional<Rate> output_rate(Rate input) const;
};

}  // namespace smashpost
