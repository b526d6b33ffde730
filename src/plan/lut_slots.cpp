#include "plan/lut_slots.h"

#include "base/error.h"
#include "lut/load.h"
#include "lut/packs.h"
#include "screen/timeline.h"

namespace smashpost {

LutSlots::LutSlots(const LutSettings& settings, FileCache& files, const Log& log) : settings_(settings) {
  const bool staged = is_stage_lut(settings.any);
  if (const std::string& slot = staged ? settings.stage : settings.display; !settings.any.empty() && !slot.empty()) {
    throw UsageError("-lut {} and -{}-lut {} both set the same LUT; give only one of them", settings.any,
                     staged ? "stage" : "display", slot);
  }
  const std::string reading = fmt::format("{} {}", name_of(settings.reading.layout), settings.reading.row);
  const auto load = [&](const std::string& path, bool slot_is_guessed = false) -> File {
    if (path.empty()) return {};
    const auto parsed = files.get<ParsedLut>({path}, reading, [&] { return load_lut(path, settings.reading, log); });
    if (slot_is_guessed && parsed->may_be_stage_lut) {
      log.warn(
          "{}: it is used as a display LUT, but it is stored like a stage LUT; if it is one, give it with -stage-lut, "
          "and if not, -display-lut stops this warning",
          path);
    }
    return {SharedLut(parsed, &parsed->lut), lut_label_of(path)};
  };
  const auto add_cue = [&](double time, const std::string& path) {
    Cue& cue = cues_.emplace_back(Cue{time, load(settings.stage), load(settings.display)});
    if (!path.empty()) (is_stage_lut(path) ? cue.stage : cue.display) = load(path, true);
  };
  add_cue(-Period::kForever, settings.any);
  for (const LutCue& cue : settings.cues) add_cue(cue.time, cue.file);
  log_lut_ = load(settings.log);
  if (!settings.baked.empty())
    baked_ = *files.get<BakedLut>({settings.baked}, reading,
                                  [&] { return BakedLut::load(settings.baked, settings.reading, log); });
}

LutMix LutSlots::mix(File Cue::*slot, double time, const SharedLut& empty) const {
  LutMix mix;
  float left = settings_.strength;  // Each cue covers its share of all the earlier ones.
  float unfilled = 1 - left;
  for (size_t i = cues_.size(); i-- > 0;) {
    const Cue& cue = cues_[i];
    const double faded =
        settings_.fade > 0 ? (time - cue.time) / settings_.fade : static_cast<double>(time >= cue.time - kTimeSlack);
    const float weight = left * static_cast<float>(std::clamp(faded, 0.0, 1.0));
    left -= weight;
    if (const SharedLut& lut = (cue.*slot).lut) {
      mix.add(lut, weight);
    } else {
      unfilled += weight;
    }
  }
  mix.add(empty, unfilled);
  return mix;
}

std::string LutSlots::label(File Cue::*slot, const std::string& empty) const {
  std::string text = (cues_.front().*slot).name;
  for (size_t i = 1; i < cues_.size(); ++i) {
    const File& file = cues_[i].*slot;
    if (file.lut == (cues_[i - 1].*slot).lut) continue;
    text = fmt::format("{}, then {} at {} s", text.empty() ? empty : text, file.lut ? file.name : empty, cues_[i].time);
  }
  return text;
}

Grades LutSlots::at(double time, bool capture) const {
  const BakedLut& base = capture ? baked_ : default_;
  Grades grades{baked_,
                {mix(&Cue::stage, time, base.lut).at_strength(kLutWeight),
                 has_stage_lut() ? label(&Cue::stage, base.name) : base.name},
                {mix(&Cue::display, time, nullptr), label(&Cue::display, "none")},
                {{}, log_lut_.name}};
  grades.log.mix.add(log_lut_.lut, 1);
  grades.log.mix = grades.log.mix.at_strength(settings_.strength);
  grades.display.mix.interpolation = grades.log.mix.interpolation = settings_.interpolation;
  return grades;
}

Period LutSlots::steady_around(double time) const {
  Period period;
  for (const Cue& cue : cues_) {
    const double start = settings_.fade > 0 ? cue.time : cue.time - kTimeSlack;
    const double end = start + settings_.fade;
    if (time >= start && time < end) return {time, time};
    if (time >= end) period.from = std::max(period.from, end);
    if (time < start) period.until = std::min(period.until, start);
  }
  return period;
}

}  // namespace smashpost
