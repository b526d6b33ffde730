#include "base/output_file.h"

#include <cerrno>
#include <mutex>

namespace smashpost {
namespace {

using platform::Open;
using FileKind = platform::FileInfo::Kind;

/// Locks the file, if `path` still names it. Its last owner may have renamed it since it was opened.
bool take_over(const platform::File& file, const std::string& path) {
  if (!file || !file.try_lock()) return false;
  const auto opened = file.info();
  const auto named = platform::info_of(path);
  return opened && named && opened->id == named->id;
}

/// The working paths of the outputs that this process has open and unfinished.
struct Unfinished {
  std::mutex mutex;
  std::set<std::string> paths;
};

Unfinished& unfinished() {
  static auto* const kAll = new Unfinished;  // It is never destroyed, since a signal may come while the program exits.
  return *kAll;
}

void remove_unless_held(const std::string& part_path) {
  const std::string stem = part_path.substr(0, part_path.size() - OutputFile::kPartSuffix.size());
  if (!file_exists(stem + std::string(OutputFile::kHoldSuffix))) platform::remove_path(part_path);
}

Error exists_error(const std::string& path) { return Error("{}: the file exists; add -y to replace it", path); }

}  // namespace

Overwrite::Overwrite(bool allowed, const std::vector<std::string>& inputs) : allowed_(allowed) {
  for (const std::string& input : inputs) protect(input);
}

void Overwrite::protect(const std::string& input) {
  if (const auto info = platform::info_of(input)) inputs_.insert(info->id);
}

void Overwrite::check(const std::string& path) const {
  const auto info = platform::info_of(path);
  if (!info || info->kind == FileKind::kOther) return;
  if (info->kind == FileKind::kFolder) throw Error("{}: this is a folder; name a file to write", path);
  if (inputs_.contains(info->id))
    throw Error("{}: this file is an input, which is never overwritten; choose another name", path);
  if (!allowed_) throw exists_error(path);
}

OutputFile::OutputFile(const std::string& path, const Overwrite& overwrite)
    : name_(path), target_(path), replace_(overwrite.allowed()) {
  overwrite.check(path);
  const auto info = platform::info_of(path);
  if (info && info->kind == FileKind::kOther) {
    working_ = path;
    return;
  }
  if (info) target_ = platform::real_path(path);
  working_ = part_path_for(path);
  remove_if_abandoned(working_);
  file_ = platform::open_file(working_, Open::kCreate);
  if (!file_ && errno != EEXIST) throw Error("{}: cannot write there: {}", path, system_error_text());
  if (!take_over(file_, working_)) throw OutputBusy("{}: another smashpost is writing this file", path);
  const std::lock_guard lock(unfinished().mutex);
  unfinished().paths.insert(working_);
  unfinished_ = true;
}

OutputFile::~OutputFile() {
  if (!unfinished_) return;
  const std::lock_guard lock(unfinished().mutex);
  unfinished().paths.erase(working_);
  remove_unless_held(working_);
}

void OutputFile::remove_all_unfinished() {
  // The mutex stays locked, so no other thread can give a file its name before the process ends.
  unfinished().mutex.lock();
  for (const std::string& path : unfinished().paths) remove_unless_held(path);
}

void OutputFile::write(std::string_view bytes) {
  if (!file_) file_ = platform::open_file(working_, Open::kWrite);
  if (!file_ || !file_.write(bytes)) throw Error("{}: cannot write: {}", name_, system_error_text());
}

void OutputFile::commit() {
  if (!unfinished_) return;
  const bool flushed = file_.flush_to_disk();
  const std::lock_guard lock(unfinished().mutex);
  if (!flushed || !platform::rename_file(working_, target_, replace_))
    throw errno == EEXIST ? exists_error(name_) : Error("{}: cannot write: {}", name_, system_error_text());
  unfinished().paths.erase(working_);
  unfinished_ = false;
  file_ = platform::File();
}

std::string OutputFile::hidden_beside(const std::string& path, std::string_view suffix) {
  constexpr size_t kLongestName = 200;  // Most file systems stop at 255 bytes.
  std::string name = file_name_of(path);
  if (name.size() > kLongestName) name = fmt::format("{:x}", std::hash<std::string>()(platform::name_key(name)));
  return fmt::format("{}.{}{}", folder_of(path), name, suffix);
}

std::string OutputFile::part_path_for(const std::string& path) {
  return hidden_beside(file_exists(path) ? platform::real_path(path) : path, kPartSuffix);
}

void OutputFile::remove_if_abandoned(const std::string& part_path) {
  const platform::File file = platform::open_file(part_path, Open::kUpdate);
  if (take_over(file, part_path)) remove_unless_held(part_path);
}

void write_file(const std::string& path, std::string_view bytes, const Overwrite& overwrite) {
  OutputFile file(path, overwrite);
  file.write(bytes);
  file.commit();
}

}  // namespace smashpost
