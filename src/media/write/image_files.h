#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "base/log.h"
#include "base/output_file.h"
#include "media/options.h"
#include "media/sequence.h"

namespace smashpost::media {

/// Returns the output's name, or for a sequence that of its first picture.
std::string first_file_of(const std::string& path, const OutputOptions& options);

/// One image, or a sequence of them. No file gets its name before finish(), so a failure part-way leaves an
/// earlier sequence whole.
class ImageFiles {
 public:
  /// A sequence's journal has this name in the folder where its files wait.
  static constexpr const char* kJournalName = "resume";

  ImageFiles(const std::string& path, const OutputOptions& options, Overwrite overwrite, Log log);
  ImageFiles(const ImageFiles&) = delete;
  ImageFiles& operator=(const ImageFiles&) = delete;
  ~ImageFiles();

  [[nodiscard]] bool is_sequence() const { return sequence_.has_value(); }
  /// Returns the hidden folder where a sequence's files wait for their names.
  static std::string waiting_folder_for(const std::string& path, const OutputOptions& options);
  /// Goes on after `count` pictures that wait there from an earlier run. From now on a failure leaves the folder.
  void resume(int count);

  void write(std::string_view bytes);
  /// Returns where the first file waits for its name.
  std::string complete();
  void finish();

 private:
  [[nodiscard]] std::string waiting_path(int number) const { return waiting_ + "/" + std::to_string(number); }

  Overwrite overwrite_;
  Log log_;
  int first_number_;
  std::string last_;  ///< With `-update`, the picture that the file will hold.
  std::optional<Sequence> sequence_;
  OutputFile first_;     ///< Its lock stands for the whole sequence.
  std::string waiting_;  ///< The hidden folder where the files wait.
  int count_ = 0;
  bool resumable_ = false;
};

}  // namespace smashpost::media
