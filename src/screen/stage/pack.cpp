#include "screen/stage/pack.h"

#include "base/text.h"
#include "lut/packs.h"
#include "screen/stage/atlas.h"

namespace smashpost::screen {

StagePack::StagePack(const std::string& folder, StageForm form) : folder_(folder), form_(form) {
  const std::vector<std::string> paths = luts_of_pack(folder);
  for (const StageForm wanted : {StageForm::kNormal, StageForm::kBattle}) {
    if (form != StageForm::kAuto && form != wanted) continue;
    // The paths are in order of name, so `normal` comes before a layout such as `normal_s01`, and a stage's usual
    // LUT before its others.
    for (const std::string& path : paths) {
      const std::string name = lower_case(stage_and_form_of(path));
      const size_t dash = name.rfind(fmt::format("-{}", kStageFormNames.at(static_cast<size_t>(wanted))));
      if (dash != std::string::npos) luts_.try_emplace(name.substr(0, dash), path);
    }
  }
}

std::string StagePack::lut_for(const std::string& stage) const {
  for (const std::string& alike : lookalikes_of(stage)) {
    if (const auto found = luts_.find(alike); found != luts_.end()) return found->second;
  }
  return "";
}

std::string StagePack::why_left(const std::string& stage) const {
  if (stage.empty()) return "its stage is not recognised; -stage or a timeline can name it";
  if (!lut_for(stage).empty()) return "";
  return fmt::format(
      "{} has no LUT for {}{}", folder_, stage_name_of(stage),
      form_ == StageForm::kAuto ? "" : fmt::format(" in its {} form", kStageFormNames.at(static_cast<size_t>(form_))));
}

std::vector<std::string> StagePack::luts() const {
  std::vector<std::string> paths;
  paths.reserve(luts_.size());
  for (const auto& [stage, path] : luts_) paths.push_back(path);
  return paths;
}

}  // namespace smashpost::screen
