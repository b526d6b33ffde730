#include "media/write/image_files.h"
#include <climits>

namespace smashpost::media {

namespace {

std::optional<Sequence> sequence_in(const std::string& path, const OutputOptions& options) {
  return options.update != 0 ? std::nullopt : Sequence::parse(path);
}

}  // namespace

std::string first_file_of(const std::string& path, const OutputOptions& options) {
  const std::optional<Sequence> sequence = sequence_in(path, options);
  return sequence ? sequence->path(options.start_number) : path;
}

ImageFiles::ImageFiles(const std::string& path, const OutputOptions& options, Overwrite overwrite, Log log)
    : overwrite_(std::move(overwrite)),
      log_(std::move(log)),
      first_number_(options.start_number),
      sequence_(sequence_in(path, options)),
      first_(first_file_of(path, options), overwrite_) {
  if (!sequence_) return;
  waiting_ = waiting_folder_for(path, options);
  if (!make_folders(waiting_)) throw Error("{}: cannot write there: {}", path, system_error_text());
}

ImageFiles::~ImageFiles() {
  if (!waiting_.empty() && !(resumable_ && count_ > 0 && is_file(join_path(waiting_, kJournalName))))
    remove_folder(waiting_);
}

std::string ImageFiles::waiting_folder_for(const std::string& path, const OutputOptions& options) {
  return OutputFile::part_path_for(first_file_of(path, options)) + "s";
}

void ImageFiles::resume(int count) {
  count_ = count;
  resumable_ = true;
}

void ImageFiles::write(std::string_view bytes) {
  if (!sequence_) {
    last_ = bytes;
    return;
  }
  const std::string path = sequence_->path(first_number_ + count_);
  overwrite_.check(path);
  try {
    write_file(waiting_path(count_ + 1), bytes, Overwrite(true));
  } catch (const Error& error) {
    throw Error("{}: {}", path, error.what());
  }
  ++count_;
}

std::string ImageFiles::complete() {
  first_.write(sequence_ ? read_file(waiting_path(1), INT_MAX) : last_);
  return first_.working_path();
}

void ImageFiles::finish() {
  if (!sequence_) return first_.commit();
  for (int number = 2; number <= count_; ++number) {
    const std::string path = sequence_->path(first_number_ + number - 1);
    if (!is_file(waiting_path(number)) && is_file(path)) continue;  // A run that was stopped has named it.
    overwrite_.check(path);
    if (!platform::rename_file(waiting_path(number), path, true))
      throw Error("{}: cannot write: {}", path, system_error_text());
  }
  first_.commit();
  resumable_ = false;
  std::vector<int> others = sequence_->numbers();
  std::erase_if(others, [&](int number) { return number < first_number_ + count_; });
  if (!others.empty()) {
    log_.warn("{} to {}: these {} pictures were there before, and are not from this run, which wrote {}",
              sequence_->path(others.front()), file_name_of(sequence_->path(others.back())), others.size(), count_);
  }
}

}  // namespace smashpost::media
