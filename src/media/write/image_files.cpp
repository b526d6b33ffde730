#include "media/write/image_files.h"

namespace smashpost::media {

ImageFiles::ImageFiles(const std::string& path, const OutputOptions& options, Overwrite overwrite, Log log)
    : overwrite_(std::move(overwrite)),
      log_(std::move(log)),
      first_number_(options.start_number),
      sequence_(options.update != 0 ? std::nullopt : Sequence::parse(path)),
      first_(sequence_ ? sequence_->path(first_number_) : path, overwrite_) {
  if (!sequence_) return;
  waiting_ = first_.working_path() + "s";
  remove_folder(waiting_);  // Left by a run that was killed.
  if (!platform::make_folder(waiting_)) throw Error("{}: cannot write there: {}", path, system_error_text());
}

ImageFiles::~ImageFiles() {
  if (!waiting_.empty()) remove_folder(waiting_);
}

void ImageFiles::write(std::string_view bytes) {
  if (!sequence_) {
    last_ = bytes;
    return;
  }
  if (++count_ == 1) return first_.write(bytes);
  const std::string path = sequence_->path(first_number_ + count_ - 1);
  overwrite_.check(path);
  try {
    write_file(waiting_path(count_), bytes, Overwrite(false));
  } catch (const Error& error) {
    throw Error("{}: {}", path, error.what());
  }
}

const std::string& ImageFiles::complete() {
  if (!sequence_) first_.write(last_);
  return first_.working_path();
}

void ImageFiles::finish() {
  if (!sequence_) return first_.commit();
  for (int number = 2; number <= count_; ++number) {
    const std::string path = sequence_->path(first_number_ + number - 1);
    if (!platform::rename_file(waiting_path(number), path, true))
      throw Error("{}: cannot write: {}", path, system_error_text());
  }
  first_.commit();
  std::vector<int> others = sequence_->numbers();
  std::erase_if(others, [&](int number) { return number < first_number_ + count_; });
  if (!others.empty()) {
    log_.warn("{} to {}: these {} pictures were there before, and are not from this run, which wrote {}",
              sequence_->path(others.front()), file_name_of(sequence_->path(others.back())), others.size(), count_);
  }
}

}  // namespace smashpost::media
