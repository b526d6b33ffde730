#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// The program's own process: its arguments, signals and terminal.

namespace smashpost::platform {

/// The arguments after the program's name, as a POSIX shell would give them. It also makes the standard streams binary.
std::vector<std::string> start_program(int argc, char** argv);
/// It differs in a child after fork(), which has none of its parent's threads.
int process_id();
/// The host program's file name, with no folder and no `.exe`.
std::string program_name();
/// Keeps this code in memory even if the host unloads its plugin, as MLT does with the last filter. Idle threads stay
/// behind, and would otherwise wait in code that is gone.
void stay_loaded();

/// Returns a function of the system's Vulkan loader, or null where there is none.
void* vulkan_function(const char* name);

/// From now on, Ctrl+C or a request to end calls `on_signal`, on a thread that does nothing else. A second one ends the
/// program at once. Only main() calls this.
void catch_signals(std::function<void()> on_signal);
/// Ends as the caught signal would have, so that a shell loop stops too.
void end_by_signal();

/// Of the terminal that stderr is; empty when it is none, and 0 when it does not say.
std::optional<int> terminal_columns();
void write_to_stderr(std::string_view text);
/// Waits for Enter if the terminal would close with the program, as it does after a double click.
void hold_own_window();

}  // namespace smashpost::platform
