#pragma once

#include <string>
#include <vector>

#include <functional>
#include "base/log.h"

namespace smashpost {

/// The name that a result of `drop` gives its maker, by which a later drop knows it.
inline constexpr std::string_view kDropMark = "smashpost drop";

struct Dropped {
  std::vector<std::string> luts;
  std::vector<std::string> inputs;
};

/// Tells LUTs from footage among files and folders. A mod pack gives all its LUTs. Those inside any other folder are
/// used only where no LUT or pack is dropped.
Dropped sort_dropped(const std::vector<std::string>& paths, const Log& log);

/// `NAME-LUT.mp4` beside the input, or `.png` for a still, with a number if that is taken. A name that `is_own` accepts
/// counts as free.
std::string free_result_name(const std::string& input, const std::string& lut, bool still,
                             const std::function<bool(const std::string&)>& is_own = nullptr);

}  // namespace smashpost
