#include "cli/help.h"

#include <fmt/core.h>

#include <utility>

#include "base/error.h"
#include "base/text.h"

namespace smashpost::cli {
namespace {

constexpr size_t kIndent = 30;
constexpr size_t kWidth = 110;

std::string wrapped(std::string head, const std::string& text) {
  std::string lines;
  std::string line = std::move(head);
  line.resize(std::max(line.size() + 1, kIndent), ' ');
  for (const std::string& word : split(text, ' ')) {
    if (line.size() + word.size() > kWidth) lines += std::exchange(line, std::string(kIndent, ' ')) + "\n";
    line += " " + word;
  }
  return lines + line + "\n";
}

std::string describe_values(const Option& option) {
  if (option.kind == Option::Kind::kFlag)
    return option.value() == "1" ? fmt::format("on; -{}=0 turns it off", option.name) : "";
  std::vector<std::string> parts;
  if (!option.choices.empty()) parts.push_back(join(option.choices, ", "));
  if (option.max > option.min && option.max < 1e9) parts.push_back(fmt::format("{} to {}", option.min, option.max));
  if (!option.value().empty()) parts.push_back("default " + option.value());
  if (option.repeatable) parts.emplace_back("repeatable");
  return join(parts, "; ");
}

constexpr std::string_view kUsualJobs =
    R"(smashpost shows Super Smash Bros. Ultimate recordings and screenshots as the console would with your stage LUT.

  smashpost in.mkv -lut stage.nutexb out.mp4            Grade each match, and leave the HUD and the menus alone.
  smashpost batch FOLDER -o graded -lut stage.nutexb    Do the same for a folder of recordings.
  smashpost preview shot.png -lut A -lut B page.html    Compare LUTs, or a whole mod pack, in a browser.
  smashpost lut fit shot.png edited.png stage.nutexb    Make a stage LUT from a screenshot that you have edited.
  smashpost in.mkv -ss 1:05 -t 3 -speed 0.25 slow.mp4   Turn three seconds into slow motion.
  smashpost in.mkv -aa taa -size 1920x1080 big.mp4      Smooth the jagged edges and enlarge the picture.
)";

constexpr std::string_view kUsualOptions = R"(
  -lut FILE         Apply a LUT. A .nutexb is used as a stage LUT, and any other file as a display LUT.
  -stage-lut FILE   Use a file of any format, such as a PNG strip, as a stage LUT.
  -lut-strength X   Apply only a part of the LUT, from 0 to 1.
  -hud off          Grade the HUD and the menus too.
  -match N          Take only one match. {match} or {stage} in the output's name gives a file for each.
  -crf N            Set the quality of the video. Lower is better, and the default is 16.
  -y                Replace an output that exists.
)";

constexpr size_t kFewOptions = 24;  ///< A command with no more than this lists them all.
constexpr std::string_view kBatchGroup = "Batch and watch";

/// Each topic, and how the names of its groups of options begin.
const std::vector<std::pair<std::string, std::vector<std::string>>> kTopics{
    {"lut", {"Source and LUTs"}},
    {"hud", {"The HUD"}},
    {"speed", {"Frame rate"}},
    {"aa", {"Anti-aliasing"}},
    {"bloom", {"Exposure"}},
    {"effects", {"Depth of field", "Motion blur", "Lens", "Finish"}},
    {"input", {"Input"}},
    {"output", {"Output"}},
    {"general", {"General", "Engine"}}};

std::string topic_names() {
  std::string names = "commands";
  for (const auto& topic : kTopics) names += ", " + topic.first;
  return names;
}

template <typename Wanted>
std::string listing(const std::vector<OptionHelp>& options, Wanted wanted) {
  std::string text;
  std::string group;
  for (const OptionHelp& option : options) {
    if (!wanted(option)) continue;
    if (option.group != group) text += "\n" + (group = option.group) + ":\n";
    const std::string& values = option.summary;
    text += wrapped(fmt::format("  -{} {}", option.name, option.placeholder),
                    option.help + (values.empty() ? "" : " [" + values + "]"));
  }
  return text;
}

}  // namespace

HelpRequest help_for(const std::string& usage, const OptionTable& table) {
  HelpRequest help{usage, {}, ""};
  for (const Option& row : table.rows())
    help.options.push_back({row.name, row.placeholder, row.help, row.group, row.choices, describe_values(row)});
  return help;
}

std::string HelpRequest::text() const {
  if (topic == "full" || options.size() <= kFewOptions)
    return usage + "\n" + listing(options, [](const OptionHelp&) { return true; });
  if (topic == "commands") return usage + "\n";
  if (topic.empty()) {
    const bool lists_commands =
        usage.find("smashpost batch") != std::string::npos && !usage.starts_with("smashpost batch");
    const std::string own = listing(options, [](const OptionHelp& option) { return option.group == kBatchGroup; });
    return (lists_commands ? std::string(kUsualJobs) + "\nThe usual options are:" + std::string(kUsualOptions)
                           : usage + "\n" + own) +
           "\n-help full lists every option, and -help NAME explains one. -help TOPIC lists those of one topic:\n  " +
           topic_names() + "\n";
  }
  const auto found = std::ranges::find(kTopics, lower_case(topic), [](const auto& entry) { return entry.first; });
  const std::string name = topic.substr(std::min(topic.find_first_not_of('-'), topic.size()));
  const std::string text = listing(options, [&](const OptionHelp& option) {
    if (found == kTopics.end()) return option.name == name || option.name.starts_with(name + "-");
    return std::ranges::any_of(found->second,
                               [&](const std::string& start) { return option.group.starts_with(start); });
  });
  if (text.empty()) throw UsageError("-help {}: expected full, an option's name, or one of {}", topic, topic_names());
  return text.substr(1);
}

}  // namespace smashpost::cli
