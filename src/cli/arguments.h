#pragma once

#include <map>
#include <string>
#include <vector>

#include "base/output_file.h"
#include "cli/console.h"
#include "jobs/transcode.h"
#include "options/option.h"

namespace smashpost::cli {

using Words = std::vector<std::string>;

/// A command's options and their values.
class Arguments {
 public:
  /// `usage` heads the command's help.
  Arguments(std::string usage, Console& console);
  Arguments(const Arguments&) = delete;
  Arguments& operator=(const Arguments&) = delete;

  /// Makes the processing options part of the command: those named, or all.
  void take_processing_options(const Words& only = {});
  /// The same for the input and output options.
  void take_media_options();
  /// The same for the input options alone.
  void take_input_options();
  [[nodiscard]] OptionTable& table() { return table_; }

  /// Sets the options, and returns the other words in order. Those after `-i` come first.
  Words parse(const Words& words);
  /// Throws unless there are as many words as `names` has.
  Words parse(const Words& words, const Words& names);
  [[nodiscard]] bool overwrite() const { return yes_ && !no_; }
  [[nodiscard]] const std::vector<Assignment>& assignments() const { return assignments_; }
  [[nodiscard]] Recipe recipe() const;

  /// Whether the command reads every `-lut` from assignments(), so that a second one replaces nothing.
  bool takes_several_luts = false;

 private:
  /// For the options that a user may expect to add up.
  void refuse_if_repeated(const std::string& name, const std::string& value);

  std::string usage_;
  Log log_;
  OptionTable table_;
  Recipe recipe_;
  std::vector<Assignment> assignments_;  ///< Of the processing options.
  bool yes_ = false;
  bool no_ = false;
  bool ignored_ = false;
  std::map<std::string, std::string> given_;
};

/// A UsageError unless there is one word for each of `names`.
void expect_names(const Words& found, const Words& names);
/// A UsageError unless `path` ends in `extension`.
void require_extension(const std::string& path, const std::string& extension);
/// As write_file(), but `-` is stdout.
void write_output(const std::string& path, std::string_view bytes, const Overwrite& overwrite);

}  // namespace smashpost::cli
