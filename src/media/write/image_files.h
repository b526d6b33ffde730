#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "base/output_file.h"
#include "media/sequence.h"

namespace smashpost::media {

/// One image, or a sequence numbered from 1. No file gets its name before finish(), so a failure part-way leaves an
/// earlier sequence whole.
class ImageFiles {
 public:
  ImageFiles(const std::string& path, Overwrite overwrite);
  ImageFiles(const ImageFiles&) = delete;
  ImageFiles& operator=(const ImageFiles&) = delete;
  ~ImageFiles();

  [[nodiscard]] const std::string& working_path() const { return first_.working_path(); }
  void write(std::string_view bytes);
  void finish();

 private:
  [[nodiscard]] std::string waiting_path(int number) const { return waiting_ + "/" + std::to_string(number); }

  Overwrite overwrite_;
  std::optional<Sequence> sequence_;
  OutputFile first_;     ///< Its lock stands for the whole sequence.
  std::string waiting_;  ///< The hidden folder where the later files wait.
  int count_ = 0;
};

}  // namespace smashpost::media
