#include "jobs/bake_lut.h"

#include "base/error.h"
#include "config/config.h"
#include "config/lut_settings.h"
#include "engine/bake.h"
#include "plan/planner.h"

namespace smashpost {
namespace {

/// These options say where, when or on what the effects run, and so they add no step to a plan.
bool places_the_grade(const Option& option, const Option& by_default) {
  if (option.get() == by_default.get() || option.value() == "off" || option.value() == "gameplay") return false;
  return option.group == group::kScreen || option.group == group::kRetiming || option.name == "lut-at" ||
         option.name == "source" || option.name == "size";
}

[[noreturn]] void refuse(const Option& option) {
  throw UsageError("-{}: a LUT cannot hold this option, since its result depends on more than a pixel's colour",
                   option.name);
}

void require_unplaced(Settings settings) {
  Settings plain;
  const OptionTable defaults = processing_options(plain);
  const OptionTable given = processing_options(settings);
  for (const Option& option : given.rows()) {
    if (places_the_grade(option, defaults.at(option.name))) refuse(option);
  }
}

}  // namespace

void require_only_colour(const std::vector<Assignment>& assignments, const Log& log) {
  Settings settings = resolve_settings(assignments, log);
  require_unplaced(settings);
  // The options are set one at a time, so that the one which brings in such a step is known.
  Settings growing;
  const OptionTable so_far = processing_options(growing);
  const OptionTable given = processing_options(settings);
  const auto files = std::make_shared<FileCache>();
  for (const Option& option : given.rows()) {
    if (option.get() == so_far.at(option.name).get()) continue;
    for (const std::string& value : option.get()) so_far.at(option.name).set(value);
    try {
      const Plan plan = Planner(growing, Log(), files).sketch();
      if (std::ranges::all_of(plan.steps, [](const Step& step) { return step.traits.reach == Reach::kColour; }))
        continue;
    } catch (const UsageError&) {
      if (option.group == group::kColour || option.name == "tonemap") throw;  // A clash between LUTs says more.
    }
    refuse(option);
  }
}

Lut3d bake_display_lut(const Settings& settings, int size, const Log& log) {
  Lut3d cube = Lut3d::identity(size);
  std::vector<float> values(cube.nodes.size() * 3);
  const Planner planner(settings, log);
  planner.require_one_lut();
  bake(planner.sketch(), Table::kWhole, size, values);
  for (size_t i = 0; i < cube.nodes.size(); ++i)
    cube.nodes[i] = saturate(Rgb{values[3 * i], values[3 * i + 1], values[3 * i + 2]});
  return cube;
}

Lut3d bake_stage_lut(const Settings& settings, int size, const Log& log) {
  const LutSettings& luts = settings.of<LutSettings>();
  return stage_lut_showing({std::nullopt, bake_display_lut(settings, 65, log)},
                           BakedLut::load(luts.baked, luts.reading, Log()), size);
}

}  // namespace smashpost
