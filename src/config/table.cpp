#include "config/table.h"

#include "base/file.h"
#include "config/lut_settings.h"
#include "config/retime_settings.h"
#include "effects/antialiasing/mode.h"
#include "effects/blooms/bloom.h"
#include "effects/chain.h"
#include "effects/exposures/settings.h"
#include "effects/tone_mappers/mappers.h"
#include "lut/packs.h"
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
  table.add(group::kAntialiasing,
            {aa_option(settings.of<AaMode>()),
             size_option("size", settings.size,
                         "Set the size of the output. One side may be -1 to keep the aspect ratio, or -2 to keep it "
                         "with an even number of pixels. The picture is enlarged by Lanczos or by -upscale, and it is "
                         "reduced by averaging in linear light.",
                         true),
             choice_option("fit", settings.fit, kFitNames,
                           "Choose what -size does with a picture of another shape. pad adds black bars, blur fills "
                           "those with a blurred copy, crop keeps the middle, and stretch distorts it.")});
  table.add(group::kLight, {settings.of<ExposureSettings>().option()});
  table.add(group::kLight, settings.of<BloomSettings>().options());
  table.add(group::kLight, {tonemap_option(settings.of<ToneMapper>())});
  effects::EffectChain::for_each([&]<typename E>(std::type_identity<E>) { E::declare(table, settings); });
  table.add(group::kColour,
            {choice_option(
                "source", settings.source, kSourceNames,
                "Say what the frames are: gameplay is a finished picture from the console, linear is the game's light "
                "before its post-processing, and render is an sRGB picture that was never post-processed. auto chooses "
                "linear for input that is floating-point or tagged as linear, and gameplay for the rest.")});
  table.add(group::kAntialiasing, settings.of<MotionSettings>().options());
  table.add(
      group::kEngine,
      {file_option("config", settings.config,
                   "Read settings from a file, which may be a Dagon render.conf or hold smashpost's own options. The "
                   "command line overrides it."),
       choice_option(
           "backend", settings.backend, kBackendNames,
           "Choose whether the GPU or the CPU does the work. auto uses a GPU once a short trial has shown that it "
           "draws such a job correctly, and faster than the CPU. It uses software Vulkan only for -shader."),
       text_option("device", settings.device, "NAME",
                   "Choose a Vulkan device, by its number or by a part of its name as `smashpost devices` lists it. "
                   "With -backend auto it need not be faster than the CPU."),
       integer_option("threads", settings.threads, 0, 256,
                      "Set how many threads do the processing, and how many each codec is given. With 1, reading and "
                      "writing share that one thread too. 0 means one for each core.")});
  return table;
}

std::vector<std::string> files_named_by(Settings settings) {
  std::vector<std::string> files;
  const OptionTable table = processing_options(settings);
  for (const Option& option : table.rows()) {
    for (const std::string& value : option.get())
      option.with_paths(value, [&](const std::string& path) {
        if (is_folder(path)) std::ranges::move(pack_luts_under(path), std::back_inserter(files));
        return files.emplace_back(path);
      });
  }
  if (const std::string& timeline = settings.of<ScreenSettings>().timeline; is_file(timeline)) {
    const std::vector<std::string> luts = Timeline::load(timeline).luts();
    files.insert(files.end(), luts.begin(), luts.end());
  }
  return files;
}

}  // namespace smashpost
