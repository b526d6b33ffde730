#pragma once

#include "cli/arguments.h"

// Each command takes the words after its name and returns the exit code.

namespace smashpost::cli {

int run_transcode(const Words& words, Console& console);
int run_devices(const Words& words, Console& console);

}  // namespace smashpost::cli
