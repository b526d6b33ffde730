#include "base/error.h"
#include "base/file.h"
#include "cli/commands.h"
#include "frame/image_file.h"
#include "jobs/hud_scan.h"
#include "jobs/interrupt.h"

namespace smashpost::cli {

int run_hud(const Words& words, Console& console) {
  Arguments arguments(
      "smashpost hud INPUT MASK.png\n\nSaves the mask that -hud auto finds, to be edited and given to -hud.", console);
  arguments.take_input_options();
  const Words files = arguments.parse(words, {"INPUT", "MASK.png"});
  require_extension(files[1], ".png");
  OutputFile output(files[1], Overwrite(arguments.overwrite(), {files[0]}));
  media::ReaderSetup setup{arguments.recipe().input};
  setup.cancelled = [] { return caught_signal() != 0; };
  const Mask mask = scan_for_hud(files[0], setup, console.log());
  if (caught_signal() != 0) throw Interrupted();
  if (mask.empty()) throw Error("{}: no mask is written; paint one, or give -hud rectangles", files[1]);

  Image<Rgb> picture(mask.size());
  for (size_t i = 0; i < mask.pixels.size(); ++i) picture.pixels[i] = grey(static_cast<float>(mask.pixels[i]) / 255);
  output.write(encode_png(picture, 8));
  output.commit();
  console.log().info("wrote {}", files[1]);
  return 0;
}

}  // namespace smashpost::cli
