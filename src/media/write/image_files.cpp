#include "media/write/image_files.h"

namespace smashpost::media {

ImageFiles::ImageFiles(const std::string& path, Overwrite overwrite)
    : overwrite_(std::move(overwrite)),
      sequence_(Sequence::parse(path)),
      first_(sequence_ ? sequence_->path(1) : path, overwrite_) {
  if (!sequence_) return;
  waiting_ = first_.working_path() + "s";
  remove_folder(waiting_);  // Left by a run that was killed.
  if (!platform::make_folder(waiting_)) throw Error("{}: cannot write there: {}", path, system_error_text());
}

ImageFiles::~ImageFiles() {
  if (!waiting_.empty()) remove_folder(waiting_);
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
    const std::string path = sequence_->path(number);
    if (!platform::rename_file(waiting_path(number), path, true))
      throw Error("{}: cannot write: {}", path, system_error_text());
  }
  first_.commit();
}

}  // namespace smashpost::media
