#include "plan/lut_slots.h"

#include "base/error.h"
#include "base/file.h"
#include "color/final_pass.h"
#include "lut/load.h"

namespace smashpost {

LutSlots::LutSlots(const LutSettings& settings, const Log& log)
    : settings_(settings), base_(std::make_shared<Lut>(default_stage_lut())) {
  if (!settings.any.empty()) {
    const bool staged = is_stage_lut_name(settings.any);
    std::string& slot = staged ? settings_.stage : settings_.display;
    if (!slot.empty())
      throw UsageError("-lut {} and -{}-lut {} both fill one slot; keep one", settings.any,
                       staged ? "stage" : "display", slot);
    slot = settings.any;
  }
  const auto load = [&](const std::string& path) {
    return path.empty() ? File{}
                        : File{std::make_shared<Lut>(load_lut(path, settings.layout, log).lut), file_name_of(path)};
  };
  stage_ = load(settings_.stage);
  display_ = load(settings_.display);
}

LutSlots::Grade LutSlots::stage() const {
  LutMix mix;
  const float weight = stage_.lut ? settings_.strength : 0;
  mix.add(stage_.lut, weight);
  mix.add(base_, 1 - weight);
  return {mix.at_strength(kLutWeight), stage_.name};
}

LutSlots::Grade LutSlots::display() const {
  LutMix mix{{}, 0, settings_.interpolation};
  mix.add(display_.lut, 1);
  return {mix.at_strength(settings_.strength), display_.name};
}

}  // namespace smashpost
