#include <algorithm>

#include <thread>
#include "base/error.h"
#include "base/text.h"
#include "cli/commands.h"
#include "cli/help.h"
#include "jobs/interrupt.h"
#include "media/av.h"
#include "platform/files.h"
#include "platform/memory.h"
#include "platform/process.h"

namespace smashpost::cli {
namespace {

constexpr const char* kHowToBegin = R"(smashpost shows a recording as the console would show it with your stage LUT.

  smashpost in.mkv -lut stage.nutexb out.mp4          one recording or screenshot
  smashpost batch FOLDER -o graded -lut stage.nutexb  a folder of recordings
  smashpost drop stage.nutexb a.mkv b.mkv             each result beside its recording
  smashpost -help                                     the usual jobs and options
)";

int dispatch(const Words& words, Console& console) {
  if (words.empty()) {
    platform::write_to_stderr(kHowToBegin);
    if (platform::kWindows)
      platform::write_to_stderr(
          "\nOr select a LUT and some recordings, and drag them onto \"Drop LUT and recordings here\".\n");
    return 2;
  }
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

int dispatch_or_help(const Words& words, Console& console) {
  try {
    // `-help batch` is the same as `batch -help`. `hud` is a topic as well as a command, and the topic wins.
    const bool names_command = words.size() > 1 && words[0] == "-help" && words[1] != "hud" &&
                               std::ranges::any_of(commands(), [&](const Command& command) {
                                 return command.name == Words(words.begin() + 1, words.end());
                               });
    if (!names_command) return dispatch(words, console);
    Words turned(words.begin() + 1, words.end());
    turned.push_back(words[0]);
    return dispatch(turned, console);
  } catch (const HelpRequest& help) {
    fmt::print("{}", help.text());
    return 0;
  }
}

/// Asks the job to stop. A job that is held up, by a slow codec or a full pipe, is then ended by force. That loses
/// nothing, since its saved work is on the disk and its unfinished output would be removed anyway.
void stop_job(Stopping& stopping) {
  stopping.source.request_stop();
  std::this_thread::sleep_for(std::chrono::milliseconds(1200));
  if (stopping.must_finish) return;
  OutputFile::remove_all_unfinished();
  platform::end_by_signal();
}

int run(const Words& words) {
  const auto stopping = std::make_shared<Stopping>();
  platform::catch_signals([stopping] { stop_job(*stopping); });
  Console console(stopping);
  const Log log = console.log();
  media::capture_ffmpeg_log(log);
  try {
    return dispatch_or_help(words, console);
  } catch (const Interrupted& interrupted) {
    log.write(Level::kError, interrupted.what());
    platform::end_by_signal();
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
  using namespace smashpost;
  // Handing each freed frame back to the kernel and faulting it in again costs more than a regrade.
  platform::keep_freed_blocks(32 << 20);
  const cli::Words words = platform::start_program(argc, argv);
  const int status = cli::run(words);
  if (words.empty() || words[0] == "drop") platform::hold_own_window();
  return status;
}
