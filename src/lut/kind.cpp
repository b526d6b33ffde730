#include "lut/kind.h"

#include <fmt/format.h>

#include <algorithm>

#include "platform/files.h"

namespace smashpost {

std::string mark_for(LutKind kind) {
  return fmt::format("smashpost {} LUT", kLutKindNames.at(static_cast<size_t>(kind)));
}

std::optional<LutKind> stated_kind_of(const std::string& path) {
  if (is_nutexb_name(path)) return LutKind::kStage;
  if (!is_file(path)) return std::nullopt;
  std::string start(4096, '\0');
  start.resize(std::max<int64_t>(platform::open_file(path, platform::Open::kRead).read(start), 0));
  std::erase(start, '\0');  // A text editor may have saved the file as UTF-16.
  for (const LutKind kind : {LutKind::kStage, LutKind::kDisplay}) {
    if (start.find(mark_for(kind)) != std::string::npos) return kind;
  }
  return std::nullopt;
}

}  // namespace smashpost
