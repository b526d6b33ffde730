#pragma once

#include <array>
#include <optional>
#include <string>

#include "base/file.h"

// A LUT's values mean one thing inside the game's final pass, and another on a finished picture. Every file that
// smashpost writes says which in a line of text near its start, where the format has room for one.
namespace smashpost {

enum class LutKind { kStage, kDisplay };
inline constexpr auto kLutKindNames = std::to_array({"stage", "display"});

/// Returns that line, such as `smashpost stage LUT`.
std::string mark_for(LutKind kind);

inline bool is_nutexb_name(const std::string& path) { return extension_of(path) == ".nutexb"; }

/// Returns the kind that a file's name or its mark states, if either does.
std::optional<LutKind> stated_kind_of(const std::string& path);

/// Whether `-lut` sends this file to the stage slot.
inline bool is_stage_lut(const std::string& path) { return stated_kind_of(path) == LutKind::kStage; }

}  // namespace smashpost
