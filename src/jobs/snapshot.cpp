#include "jobs/snapshot.h"

#include "jobs/hud_scan.h"
#include "screen/settings.h"

namespace smashpost {

Snapshot::Snapshot(const std::string& path, const Recipe& recipe, const Log& log)
    : log_(log.without_repeats()),
      footage_(path, recipe.settings, {recipe.input}, log),
      shot_(footage_.next().value()) {
  if (recipe.settings.of<HudSettings>().automatic && !footage_.reader().input().is_pipe())
    found_hud_ = scan_for_hud(path, {recipe.input}, log);
}

Image<Rgb> Snapshot::render(const Settings& settings, Values values) {
  Processor processor(settings, log_);
  if (settings.of<HudSettings>().automatic) processor.set_hud(found_hud_);
  const Input input = footage_.input_of(shot_);
  Format format{find_layout(values == Values::kLinear ? "gbrpf32le" : "gbrp16le"),
                processor.output_size(input.picture.format.size)};
  format.linear = values == Values::kLinear;
  const OwnedFrame memory(format);
  const Frame& output = memory.view();
  plan_ = processor.prepare(input.picture.format, output.format, input.time);
  processor.process(input, output);

  Image<Rgb> picture(output.format.size);
  for (int y = 0; y < picture.height; ++y) {
    for (int x = 0; x < picture.width; ++x) picture.at(x, y) = output.codes(x, y) / output.format.layout->peak();
  }
  return picture;
}

}  // namespace smashpost
