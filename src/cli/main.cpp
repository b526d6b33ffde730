#include <malloc.h>

#include <algorithm>
#include <csignal>

#include "base/error.h"
#include "base/text.h"
#include "cli/commands.h"
#include "cli/help.h"
#include "jobs/interrupt.h"
#include "media/av.h"

namespace smashpost::cli {
namespace {

int dispatch(const Words& words, Console& console) {
  if (words == Words{"-version"} || words == Words{"--version"}) {
    fmt::print("smashpost {}\n", SMASHPOST_VERSION);
    return 0;
  }
  for (const Command& command : commands()) {
    const auto [unmatched, rest] = std::mismatch(command.name.begin(), command.name.end(), words.begin(), words.end());
    if (!command.name.empty() && unmatched == command.name.end()) return command.run({rest, words.end()}, console);
  }
  if (!words.empty() && words[0] == "lut" && !file_exists(words[0]) && words.back() != "-help" &&
      words.back() != "--help") {
    Words known;
    for (const Command& command : commands()) {
      if (command.name.size() == 2) known.push_back(command.name[1]);
    }
    const std::string guess =
        words.size() > 1 ? fmt::format(" {}: did you mean {}? It", words[1], nearest_word(words[1], known)) : "";
    throw UsageError("lut{} takes one of: {}", guess, join(known, ", "));
  }
  return run_transcode(words, console);
}

int run(const Words& words) {
  Console console;
  const Log log = console.log();
  media::capture_ffmpeg_log(log);
  try {
    return dispatch(words, console);
  } catch (const HelpRequest& help) {
    fmt::print("{}", help.text());
    return 0;
  } catch (const Interrupted&) {
    log.write(Level::kError, "interrupted; the unfinished output is removed");
    raise(caught_signal());  // So that a shell loop stops too.
  } catch (const UsageError& error) {
    log.write(Level::kError, error.what());
    return 2;
  } catch (const std::bad_alloc&) {
    log.write(Level::kError, "out of memory");
  } catch (const std::exception& error) {
    log.write(Level::kError, error.what());
  }
  return 1;
}

}  // namespace
}  // namespace smashpost::cli

int main(int argc, char** argv) {
  // Keep freed frames in the heap. Handing each back to the kernel and faulting it in again costs more than a regrade.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 256 << 20);
  smashpost::catch_signals();
  return smashpost::cli::run({argv + 1, argv + argc});
}
