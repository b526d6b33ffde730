#include "config/migration.h"

#include <algorithm>

#include <array>
#include "base/error.h"
#include "base/text.h"

namespace smashpost {
namespace {

/// In format 1, `-dump-config` saved every default. This removes those that have changed since.
void forget_former_defaults(std::vector<ConfEntry>& entries) {
  const auto has = [&](const char* key) { return std::ranges::count(entries, key, &ConfEntry::key) > 0; };
  const bool was_dumped = std::ranges::all_of(std::array{"backend", "threads", "lut-layout", "bloom-knee"}, has);
  if (!was_dumped) return;
  const bool hud_was_off = !has("shutter");  // The release that added this option also began to keep the HUD.
  std::erase_if(entries, [&](const ConfEntry& entry) {
    return (entry.key == "hud" && entry.value == "off" && hud_was_off) ||
           (entry.key == "hdr-peak" && entry.value == "1000") || (entry.key == "hdr-white" && entry.value == "203");
  });
}

}  // namespace

std::vector<ConfEntry> in_current_format(std::vector<ConfEntry> entries) {
  const auto is_version = [](const ConfEntry& entry) { return lower_case(entry.key) == "version"; };
  double version = 1;
  if (const auto stated = std::ranges::find_if(entries, is_version); stated != entries.end()) {
    version = parse_number(stated->value).value_or(0);
    if (version < 1)
      throw Error("line {}: the version must be a whole number, such as {}", stated->line, kConfigVersion);
    if (version > kConfigVersion)
      throw Error("line {}: this config is in format {}, from a later smashpost; upgrade to read it", stated->line,
                  version);
  }
  std::erase_if(entries, is_version);
  if (version < kConfigVersion) forget_former_defaults(entries);
  return entries;
}

}  // namespace smashpost
