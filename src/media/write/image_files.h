#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "base/log.h"
#include "base/output_file.h"
#include "media/options.h"
#include "media/sequence.h"

namespace smashpost::media {

/// One image, or a sequence of them. No file gets its name before finish(), so a failure part-way leaves an
/// earlier sequence whole.
class ImageFiles {
 public:
  ImageFiles(const std::string& path, const OutputOptions& options, Overwrite overwrite, Log log);
  ImageFiles(const ImageFiles&) = delete;
  ImageFiles& operator=(const ImageFiles&) = delete;
  ~ImageFiles();

  void write(std::string_view bytes);
  /// Returns where the first file waits for its name.
  const std::string& complete();
  void finish();

 private:
  [[nodiscard]] std::string waiting_path(int number) const { return waiting_ + "/" + std::to_string(number); }

  Overwrite overwrite_;
  Log log_;
  int first_number_;
  std::string last_;  ///< With `-update`, the picture that the file will hold.
  std::optional<Sequence> sequence_;
  OutputFile first_;     ///< Its lock stands for the whole sequence.
  std::string waiting_;  ///< The hidden folder where the later files wait.
  int count_ = 0;
};

}  // namespace smashpost::media
