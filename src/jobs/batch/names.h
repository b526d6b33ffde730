#pragma once

#include <optional>
#include <string>

#include "jobs/batch/inputs.h"
#include "jobs/transcode.h"

namespace smashpost::batch {

/// Names outputs from a template such as `{name}-{lut}.mp4`.
class Names {
 public:
  /// A template that cannot work with this recipe is a UsageError.
  Names(std::string pattern, const Recipe& recipe);

  [[nodiscard]] bool are_stills() const { return stills_; }
  /// Whether each match of an input gets a file of its own.
  [[nodiscard]] bool are_by_match() const { return is_by_match(pattern_); }
  /// Under the output folder. Later attempts are for when a name is taken: `a.mp4`, `a-mkv.mp4`, `a-mkv-2.mp4`.
  [[nodiscard]] std::string for_item(const Item& item, int match, int attempt) const;

  std::string lut_path;  ///< The recipe's LUT, or an empty string.
  std::string lut;       ///< The text that `{lut}` stands for.

 private:
  [[nodiscard]] std::string expand(const Item& item, int match) const;

  std::string pattern_;
  bool stills_ = false;
};

}  // namespace smashpost::batch
