#include "config/table.h"

#include "base/file.h"
#include "config/lut_settings.h"
#include "config/retime_settings.h"
#include "effects/antialiasing/mode.h"
#include "effects/blooms/bloom.h"
#include "effects/chain.h"
#include "effects/exposures/settings.h"
#include "effects/tone_mappers/mappers.h"
#include "motion/settings.h"
#include "screen/settings.h"
#include "screen/timeline.h"

namespace smashpost {

OptionTable processing_options(Settings& settings) {
  OptionTable table;
  table.add(group::kColour, settings.of<LutSettings>().options());
  table.add(group::kScreen, settings.of<ScreenSettings>().options());
  table.add(group::kRetiming, settings.of<RetimeSettings>().options());
  // These options choose among several effects, or belong to the planner.
  table.add(
      group::kAntialiasing,
      {aa_option(settings.of<AaMode>()),
       size_option("size", settings.size,
                   "The output's size. One side may be -1 to keep the shape, or -2 to keep it with an even number. A "
                   "larger size is reached by Lanczos or -upscale, and a smaller one by averaging the light",
                   true)});
  table.add(group::kLight, {settings.of<ExposureSettings>().option()});
  table.add(group::kLight, settings.of<BloomSettings>().options());
  table.add(group::kLight, {tonemap_option(settings.of<ToneMapper>())});
  effects::EffectChain::for_each([&]<typename E>(std::type_identity<E>) { E::declare(table, settings); });
  table.add(group::kColour,
            {choice_option("source", settings.source, kSourceNames,
                           "What the frames are. auto is linear for float or linear-tagged input, else gameplay")});
  table.add(group::kAntialiasing, settings.of<MotionSettings>().options());
  table.add(
      group::kEngine,
      {file_option("config", settings.config,
                   "A Dagon render.conf, or one of smashpost's own options. The command line overrides it"),
       choice_option("backend", settings.backend, kBackendNames,
                     "auto takes a hardware GPU while it works, else the CPU, and software Vulkan only for -shader"),
       text_option("device", settings.device, "NAME",
                   "A Vulkan device, by its number or part of its name in `smashpost devices`"),
       integer_option("threads", settings.threads, 0, 256,
                      "Threads for the CPU path and the codecs. 0 is one a core")});
  return table;
}

std::vector<std::string> files_named_by(Settings settings) {
  std::vector<std::string> files;
  const OptionTable table = processing_options(settings);
  for (const Option& option : table.rows()) {
    for (const std::string& value : option.get())
      option.with_paths(value, [&](const std::string& path) { return files.emplace_back(path); });
  }
  if (const std::string& timeline = settings.of<ScreenSettings>().timeline; is_file(timeline)) {
    const std::vector<std::string> luts = Timeline::load(timeline, Log()).luts();
    files.insert(files.end(), luts.begin(), luts.end());
  }
  return files;
}

}  // namespace smashpost
