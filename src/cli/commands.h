#pragma once

#include "cli/arguments.h"

// Each command takes the words after its name and returns the exit code.

namespace smashpost::cli {

int run_transcode(const Words& words, Console& console);
int run_batch(const Words& words, Console& console);
int run_watch(const Words& words, Console& console);
int run_drop(const Words& words, Console& console);
int run_hud(const Words& words, Console& console);
int run_scan(const Words& words, Console& console);
int run_lut_info(const Words& words, Console& console);
int run_lut_neutral(const Words& words, Console& console);
int run_lut_convert(const Words& words, Console& console);
int run_lut_correct(const Words& words, Console& console);
int run_lut_display(const Words& words, Console& console);
int run_lut_fit(const Words& words, Console& console);
int run_lut_bake(const Words& words, Console& console);
int run_lut_diff(const Words& words, Console& console);
int run_lut_plot(const Words& words, Console& console);
int run_stages(const Words& words, Console& console);
int run_preview(const Words& words, Console& console);
int run_devices(const Words& words, Console& console);
int run_reference(const Words& words, Console& console);

struct Command {
  Words name;  ///< Empty for the transcode, which has none.
  int (*run)(const Words&, Console&);
};

/// The transcode first.
inline std::vector<Command> commands() {
  return {{{}, run_transcode},
          {{"batch"}, run_batch},
          {{"watch"}, run_watch},
          {{"drop"}, run_drop},
          {{"scan"}, run_scan},
          {{"hud"}, run_hud},
          {{"lut", "info"}, run_lut_info},
          {{"lut", "neutral"}, run_lut_neutral},
          {{"lut", "convert"}, run_lut_convert},
          {{"lut", "correct"}, run_lut_correct},
          {{"lut", "display"}, run_lut_display},
          {{"lut", "fit"}, run_lut_fit},
          {{"lut", "bake"}, run_lut_bake},
          {{"lut", "diff"}, run_lut_diff},
          {{"lut", "plot"}, run_lut_plot},
          {{"stages"}, run_stages},
          {{"preview"}, run_preview},
          {{"devices"}, run_devices},
          {{"reference"}, run_reference}};
}

}  // namespace smashpost::cli
