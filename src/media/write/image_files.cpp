#include "media/write/image_files.h"

#include <filesystem>

namespace smashpost::media {

namespace fs = std::filesystem;

ImageFiles::ImageFiles(const std::string& path, Overwrite overwrite)
    : overwrite_(std::move(overwrite)),
      sequence_(Sequence::parse(path)),
      first_(sequence_ ? sequence_->path(1) : path, overwrite_) {
  if (!sequence_) return;
  waiting_ = first_.working_path() + "s";
  std::error_code error;
  fs::remove_all(waiting_, error);  // Left by a run that was killed.
  if (!fs::create_directory(waiting_, error)) throw Error("{}: cannot write there: {}", path, error.message());
}

ImageFiles::~ImageFiles() {
  std::error_code ignored;
  if (!waiting_.empty()) fs::remove_all(waiting_, ignored);
}

void ImageFiles::write(std::string_view bytes) {
  if (++count_ == 1) return first_.write(bytes);
  const std::string path = sequence_.value().path(count_);
  overwrite_.check(path);
  try {
    write_file(waiting_path(count_), bytes, Overwrite(false));
  } catch (const Error& error) {
    throw Error("{}: {}", path, error.what());
  }
}

void ImageFiles::finish() {
  for (int number = 2; number <= count_; ++number) {
    std::error_code error;
    fs::rename(waiting_path(number), sequence_->path(number), error);
    if (error) throw Error("{}: cannot write: {}", sequence_->path(number), error.message());
  }
  first_.commit();
}

}  // namespace smashpost::media
