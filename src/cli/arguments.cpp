#include "cli/arguments.h"

#include <map>

#include "base/error.h"
#include "base/file.h"
#include "base/text.h"
#include "cli/help.h"
#include "config/table.h"
#include "media/write/passed_options.h"

namespace smashpost::cli {
namespace {

/// FFmpeg's other spellings.
std::string usual_name(const std::string& name) {
  static const std::map<std::string, std::string> kAliases{
      {"vcodec", "c:v"},        {"codec:v", "c:v"}, {"acodec", "c:a"}, {"codec:a", "c:a"}, {"vframes", "frames:v"},
      {"filter:v", "vf"},       {"v", "loglevel"},  {"h", "help"},     {"crf:v", "crf"},   {"preset:v", "preset"},
      {"pix_fmt:v", "pix_fmt"}, {"b", "b:v"},       {"vb", "b:v"},     {"s:v", "s"},       {"filter:a", "af"}};
  const auto found = kAliases.find(name);
  return found == kAliases.end() ? name : found->second;
}

/// As in ffmpeg, these describe the input when they come ahead of its name. `-s` does so only for raw frames.
std::string name_by_place(const std::string& name, bool ahead_of_input, const Words& words, const OptionTable& table) {
  if (ahead_of_input && (name == "ss" || name == "t" || name == "to") && table.find(name) != nullptr)
    return "input-" + name;
  if (name == "start_number" && ahead_of_input) return "input-start-number";
  if (name != "s") return name;
  const auto format = std::ranges::find(words, "-input-format");
  return ahead_of_input && format != words.end() && std::ranges::count(words, "-video_size") == 0 ? "video_size"
                                                                                                  : "size";
}

}  // namespace

Arguments::Arguments(std::string usage, Console& console) : usage_(std::move(usage)), log_(console.log()) {
  recipe_.stop = console.stopping->source.get_token();
  table_.add("General",
             {flag_option("y", yes_, "Replace the output file if it already exists."),
              flag_option("n", no_, "Never replace an output file that already exists."), console.level_option(),
              flag_option("stats", console.shows_stats,
                          "Show the progress, even at a low -loglevel or when there is no terminal."),
              flag_option("nostats", console.hides_stats, "Do not show the progress."),
              flag_option("hide_banner", ignored_,
                          "This does nothing. It is accepted so that commands written for ffmpeg still work."),
              flag_option("nostdin", ignored_,
                          "This does nothing, since smashpost never reads keys. It is accepted so that commands "
                          "written for ffmpeg still work.")});
}

void Arguments::take_processing_options(const Words& only) {
  const OptionTable processing = processing_options(recipe_.settings);
  for (Option option : processing.rows()) {
    if (!only.empty() && std::find(only.begin(), only.end(), option.name) == only.end()) continue;
    // Each value is checked at once and kept: a config file must be read before any of them takes effect.
    option.set = [this, name = option.name, check = option.set](const std::string& value) {
      check(value);
      assignments_.push_back({name, value});
    };
    table_.add(option.group, {option});
  }
}

void Arguments::take_media_options() { media::add_media_options(table_, recipe_.input, recipe_.output); }

void Arguments::take_input_options() {
  OptionTable both;
  media::add_media_options(both, recipe_.input, recipe_.output);
  for (const Option& option : both.rows()) {
    if (option.group == "Input") table_.add(option.group, {option});
  }
}

void Arguments::refuse_if_repeated(const std::string& name, const std::string& value) {
  static const std::map<std::string, std::string> kWaysToHaveBoth{
      {"vf", "give one -vf and join them with commas"},
      {"af", "give one -af and join them with commas"},
      {"hud", "give one -hud and join them with +"},
      {"lut", "give one as -stage-lut and the other as -display-lut"},
      {"stage-lut", "save one as a display LUT with `smashpost lut display`, and give it as -display-lut"},
      {"log-lut", "run smashpost once for each"},
      {"display-lut", "run smashpost once for each"}};
  if (!kWaysToHaveBoth.contains(name) || (name == "lut" && takes_several_luts)) return;
  const auto [earlier, is_first] = given_.try_emplace(name, value);
  if (name == "hud" && earlier->second == "off") earlier->second = value;  // That asked for nothing to be kept.
  if (is_first || earlier->second == value) return;
  throw UsageError("-{0} {1} and -{0} {2} cannot both be given; to have both, {3}", name, earlier->second, value,
                   kWaysToHaveBoth.at(name));
}

Words Arguments::parse(const Words& words) {
  HelpRequest help = help_for(usage_, table_);
  Words inputs;
  Words others;
  for (auto word = words.begin(); word != words.end(); ++word) {
    if (*word == "--") {
      others.insert(others.end(), word + 1, words.end());
      break;
    }
    const size_t equals = word->find('=');
    const size_t dashes = word->starts_with("--") ? 2 : 1;
    const std::string name = word->size() > 1 ? name_by_place(usual_name(word->substr(dashes, equals - dashes)),
                                                              inputs.empty() && others.empty(), words, table_)
                                              : "";
    const bool known = table_.find(name) != nullptr || name == "i" || name == "help";
    // No option's name has a dot, so `-x.mkv` is a file.
    if (!word->starts_with('-') || name.empty() ||
        (!known && (name.find('.') != std::string::npos || file_exists(*word)))) {
      others.push_back(*word);
      continue;
    }
    if (name == "help") {
      if (equals != std::string::npos) help.topic = word->substr(equals + 1);
      if (equals == std::string::npos && word + 1 != words.end()) help.topic = word[1];
      throw HelpRequest(help);
    }
    const Option* for_ffmpeg = !known && media::is_ffmpeg_option(name) ? table_.find("ffmpeg-option") : nullptr;
    const Option* option = name == "i" || for_ffmpeg != nullptr ? for_ffmpeg : &table_.at(name);
    std::string value = "1";
    if (equals != std::string::npos) {
      value = word->substr(equals + 1);
    } else if (option == nullptr || option->kind != Option::Kind::kFlag) {
      if (++word == words.end()) throw UsageError("-{} needs a value", name);
      value = *word;
    }
    if (for_ffmpeg != nullptr) value = fmt::format("{}={}", name, value);
    if (option != nullptr) refuse_if_repeated(option->name, value);
    option != nullptr ? option->set(value) : inputs.push_back(value);
  }
  inputs.insert(inputs.end(), others.begin(), others.end());
  return inputs;
}

Words Arguments::parse(const Words& words, const Words& names) {
  Words found = parse(words);
  expect_names(found, names);
  return found;
}

void expect_names(const Words& found, const Words& names) {
  if (found.size() < names.size())
    throw UsageError("{} is missing; expected {} (-help lists the options)", names[found.size()], join(names, " "));
  if (found.size() > names.size())
    throw UsageError("expected {}, but got {} names: {}", names.empty() ? "no names" : join(names, " "), found.size(),
                     join(found, ", "));
}

Recipe Arguments::recipe() const { return make_recipe(recipe_, assignments_, log_, table_.find("c:v") != nullptr); }

void require_extension(const std::string& path, const std::string& extension) {
  if (extension_of(path) != extension) throw UsageError("{}: the output's name must end in {}", path, extension);
}

void write_output(const std::string& path, std::string_view bytes, const Overwrite& overwrite) {
  if (path != "-") return write_file(path, bytes, overwrite);
  if (std::fwrite(bytes.data(), 1, bytes.size(), stdout) != bytes.size() || std::fflush(stdout) != 0) {
    throw Error("stdout: cannot write: {}", system_error_text());
  }
}

}  // namespace smashpost::cli
