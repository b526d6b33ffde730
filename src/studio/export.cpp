#include "studio/export.h"

#include "base/text.h"
#include "jobs/transcode.h"

namespace smashpost::studio {
namespace {

std::string quoted_for_shell(const std::string& word) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || std::string_view("-_./:").find(static_cast<char>(c)) != std::string_view::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, is_plain)) return word;
  return "'" + replace_all(word, "'", platform::kWindows ? "''" : "'\\''") + "'";
}

/// Rounded down, so that the frame at that time is the first one taken.
std::string as_start(double seconds) { return fmt::format("{:.4f}", std::max(seconds - 0.0001, 0.0)); }

}  // namespace

Export Export::of(const Project& project, Part part, double time, std::string output) {
  Export job{project.input_path(), std::move(output), project.assignments(project.lut), project.timeline};
  if (part == Part::kStill) {
    // The still is the frame on show, so nothing may retime it.
    std::erase_if(job.options, [](const Assignment& option) {
      return option.name == "r" || option.name == "speed" || option.name == "interpolate" || option.name == "shutter";
    });
    if (time > 0) job.options.push_back({"ss", as_start(time)});
    job.options.push_back({"frames:v", "1"});
  } else if (part == Part::kRange) {
    const double start = std::max(project.range_start, 0.0);
    if (start > 0) job.options.push_back({"ss", as_start(start)});
    if (project.range_end > start) job.options.push_back({"t", fmt::format("{:.4f}", project.range_end - start)});
  } else if (part == Part::kMatch) {
    const std::vector<Match> matches = project.timeline.value_or(Timeline()).matches;
    const auto found = std::ranges::find_if(
        matches, [&](const Match& match) { return time + kTimeSlack >= match.start && time + kTimeSlack < match.end; });
    if (found == matches.end()) throw Error("{}: the frame on show is not in a match; move to one first", job.input);
    job.options.push_back({"match", std::to_string(found - matches.begin() + 1)});
  }
  return job;
}

void Export::run(const Task::Control& control, const Log& log) const {
  const Recipe recipe = make_recipe({.stop = control.stop}, options, log);
  const Observer observer{[](const std::string&) {},
                          [&](const Progress& progress) { control.advanced(progress.fraction); }, nullptr};
  transcode({.input = input, .output = output, .overwrite = true, .matches = matches}, recipe, observer, log);
}

std::string Export::command_line() const {
  std::vector<std::string> words{"smashpost", quoted_for_shell(input)};
  // A flag takes its value only after =. PowerShell splits an option at a colon unless it is quoted.
  for (const Assignment& option : options) {
    if (option.value == "0" || option.value == "1") {
      words.push_back(fmt::format("-{}={}", option.name, option.value));
    } else {
      words.insert(words.end(), {"-" + option.name, quoted_for_shell(option.value)});
    }
    if (platform::kWindows && option.name == "frames:v") words.back() = "'" + words.back() + "'";
  }
  words.push_back(quoted_for_shell(output));
  return join(words, " ");
}

}  // namespace smashpost::studio
