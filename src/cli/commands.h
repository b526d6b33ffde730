#pragma once

#include "cli/arguments.h"

// Each command takes the words after its name and returns the exit code.

namespace smashpost::cli {

int run_transcode(const Words& words, Console& console);
int run_batch(const Words& words, Console& console);
int run_watch(const Words& words, Console& console);
int run_hud(const Words& words, Console& console);
int run_devices(const Words& words, Console& console);
int run_reference(const Words& words, Console& console);

struct Command {
  Words name;  ///< Empty for the transcode, which has none.
  int (*run)(const Words&, Console&);
};

/// The transcode first.
inline std::vector<Command> commands() {
  return {{{}, run_transcode}, {{"batch"}, run_batch},     {{"watch"}, run_watch},
          {{"hud"}, run_hud},  {{"devices"}, run_devices}, {{"reference"}, run_reference}};
}

}  // namespace smashpost::cli
