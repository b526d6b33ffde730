#include <algorithm>
#include <set>

#include <cassert>
#include "base/output_file.h"
#include "base/text.h"
#include "cli/commands.h"
#include "cli/help.h"
#include "config/table.h"

// Everything that lists options outside the program is written from the tables, by the build.

namespace smashpost::cli {
namespace {

/// The options of every command, each once.
struct Catalogue {
  std::string usage;
  std::vector<OptionHelp> rows;
};

Catalogue gather(Console& console) {
  Catalogue catalogue;
  for (const Command& command : commands()) {
    try {
      command.run({"-help"}, console);
    } catch (const HelpRequest& help) {
      if (command.name.empty()) catalogue.usage = help.usage;
      for (const OptionHelp& row : help.options) {
        const auto same = [&](const OptionHelp& other) { return other.name == row.name && other.help == row.help; };
        if (std::none_of(catalogue.rows.begin(), catalogue.rows.end(), same)) catalogue.rows.push_back(row);
      }
    }
  }
  return catalogue;
}

std::string words_of_commands(bool under_lut) {
  std::set<std::string> words;
  for (const Command& command : commands()) {
    if (command.name.size() > static_cast<size_t>(under_lut))
      words.insert(command.name[static_cast<size_t>(under_lut)]);
  }
  return join({words.begin(), words.end()}, " ");
}

std::string as_markdown(const Catalogue& catalogue) {
  std::string text =
      "# Options\n\n<!-- Written by `smashpost reference markdown -y docs/options.md`. -->\n\n```\n" + catalogue.usage +
      "\n```\n\nOptions take one dash or two, and go anywhere. `-name=value` works too, and `--` ends them.\n";
  std::string group;
  for (const OptionHelp& row : catalogue.rows) {
    if (row.group != group)
      text += fmt::format("\n## {}\n\n| Option | Meaning | Values |\n|---|---|---|\n", group = row.group);
    text += fmt::format("| `{}` | {} | {} |\n", trim("-" + row.name + " " + row.placeholder), row.help, row.summary);
  }
  return text;
}

std::string as_man_page(const Catalogue& catalogue) {
  const auto roff = [](const std::string& text) {
    return "\\&" + replace_all(replace_all(text, "\\", "\\e"), "-", "\\-");
  };
  std::string text =
      ".TH SMASHPOST 1 \"\" \"smashpost " SMASHPOST_VERSION
      "\"\n.SH NAME\nsmashpost \\- Super Smash Bros. Ultimate's post-processing as a video filter\n.SH SYNOPSIS\n.nf\n";
  for (const std::string& line : split(catalogue.usage, '\n')) text += roff(line) + "\n";
  text += ".fi\n.SH OPTIONS\n";
  std::string group;
  for (const OptionHelp& row : catalogue.rows) {
    if (row.group != group) text += ".SS " + (group = row.group) + "\n";
    text += fmt::format(".TP\n\\fB{}\\fR {}\n{}\n", roff("-" + row.name), row.placeholder,
                        roff(row.help + (row.summary.empty() ? "" : " [" + row.summary + "]")));
  }
  return text +
         ".SH EXIT STATUS\n0 when done, 1 on a failure, 2 on a usage error.\n.SH SEE ALSO\nThe manual in "
         "share/doc/smashpost/docs.\n";
}

std::string as_bash_completion(const Catalogue& catalogue) {
  std::string cases;
  std::string names;
  for (const OptionHelp& row : catalogue.rows) {
    names += " -" + row.name;
    if (!row.choices.empty()) cases += fmt::format("    -{}) words='{}' ;;\n", row.name, join(row.choices, " "));
  }
  return fmt::format(R"(# shellcheck shell=bash
_smashpost() {{
  local words=''
  case ${{3/#--/-}} in
{}    lut) words='{}' ;;
    *)
      ((COMP_CWORD == 1)) && [[ $2 == [a-z]* ]] && ! compgen -f -- "$2" >/dev/null && words='{}'
      [[ $2 == -* ]] && words='{}'
      ;;
  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$2")
}}
complete -o default -F _smashpost smashpost
)",
                     cases, words_of_commands(true), words_of_commands(false), trim(names));
}

std::string as_avoptions() {
  Settings defaults;
  const OptionTable table = processing_options(defaults);
  std::string text =
      "/* The processing options as X(name, help), for filters to declare them from. Generated. */\n#define "
      "SMASHPOST_OPTIONS(X)";
  // FFmpeg gives a value that has no name to the first option, as in smashpost=stage.nutexb.
  assert(table.rows().front().name == "lut");
  for (const Option& row : table.rows()) {
    if (row.name == "threads") continue;  // Every FFmpeg filter has its own.
    std::string help = row.help;
    if (!row.choices.empty()) help += " (" + join(row.choices, ", ") + ")";
    if (row.max > row.min) help += fmt::format(" (from {} to {})", row.min, row.max);
    if (!row.value().empty()) help += " (default " + row.value() + ")";
    if (row.repeatable) help += " (several between |)";
    text += fmt::format(" \\\n  X({}, \"{}\")", replace_all(row.name, "-", "_"), replace_all(help, "\"", "\\\""));
  }
  return text + "\n";
}

}  // namespace

int run_reference(const Words& words, Console& console) {
  Arguments arguments(
      "smashpost reference markdown|man|bash|avoptions OUTPUT\n\nWrites the list of options in one of those forms.",
      console);
  const Words names = arguments.parse(words, {"FORM", "OUTPUT"});
  const int form = parse_choice("form", names[0], {"markdown", "man", "bash", "avoptions"});
  const Catalogue catalogue = gather(console);
  const std::string text =
      form == 3 ? as_avoptions() : std::array{as_markdown, as_man_page, as_bash_completion}[form](catalogue);
  write_file(names[1], text, Overwrite(arguments.overwrite()));
  return 0;
}

}  // namespace smashpost::cli
