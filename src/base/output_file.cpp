#include "base/output_file.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>

namespace smashpost {
namespace {

namespace fs = std::filesystem;

std::string part_path_for(const fs::path& target) {
  constexpr size_t kLongestName = 200;  // Most file systems stop at 255 bytes.
  std::string name = target.filename();
  if (name.size() > kLongestName) name = fmt::format("{:x}", std::hash<std::string>()(name));
  return target.parent_path() / fmt::format(".{}{}", name, OutputFile::kPartSuffix);
}

/// Whether `path` still names the open file. Its last owner may have renamed it between our open() and flock().
bool still_named(const Descriptor& file, const std::string& path) {
  struct stat opened {};
  struct stat named {};
  return fstat(file.get(), &opened) == 0 && lstat(path.c_str(), &named) == 0 && opened.st_ino == named.st_ino;
}

bool held_by_another(const Descriptor& file) {
  return flock(file.get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
}

Error exists_error(const std::string& path) { return Error("{}: the file exists; add -y to replace it", path); }

}  // namespace

Overwrite::Overwrite(bool allowed, const std::vector<std::string>& inputs) : allowed_(allowed) {
  for (const std::string& input : inputs) protect(input);
}

void Overwrite::protect(const std::string& input) {
  struct stat status {};
  if (stat(input.c_str(), &status) == 0) inputs_.emplace(status.st_dev, status.st_ino);
}

void Overwrite::check(const std::string& path) const {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) return;
  if (S_ISDIR(status.st_mode)) throw Error("{}: this is a folder; name a file to write", path);
  if (!S_ISREG(status.st_mode)) return;
  if (inputs_.contains({status.st_dev, status.st_ino}))
    throw Error("{}: this file is an input, which is never overwritten; choose another name", path);
  if (!allowed_) throw exists_error(path);
}

OutputFile::OutputFile(const std::string& path, const Overwrite& overwrite)
    : name_(path), target_(path), replace_(overwrite.allowed()) {
  overwrite.check(path);
  std::error_code ignored;
  if (fs::is_other(path, ignored)) {
    working_ = path;
    return;
  }
  if (fs::exists(path, ignored)) target_ = fs::canonical(path);
  working_ = part_path_for(target_);
  remove_if_abandoned(working_);
  file_ = Descriptor(open(working_.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
  if (file_.get() < 0 && errno != EEXIST) throw Error("{}: cannot write there: {}", path, system_error_text());
  if (file_.get() < 0 || held_by_another(file_) || !still_named(file_, working_)) {
    throw OutputBusy("{}: another smashpost is writing this file", path);
  }
  unfinished_ = true;
}

OutputFile::~OutputFile() {
  if (unfinished_) unlink(working_.c_str());
}

void OutputFile::write(std::string_view bytes) {
  if (file_.get() < 0) file_ = Descriptor(open(working_.c_str(), O_WRONLY | O_CLOEXEC));
  while (!bytes.empty()) {
    const ssize_t count = ::write(file_.get(), bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) throw Error("{}: cannot write: {}", name_, system_error_text());
    bytes.remove_prefix(std::max<ssize_t>(count, 0));
  }
}

void OutputFile::commit() {
  if (!unfinished_) return;
  if (fsync(file_.get()) != 0 && errno != EINVAL) throw Error("{}: cannot write: {}", name_, system_error_text());
  int result = renameat2(AT_FDCWD, working_.c_str(), AT_FDCWD, target_.c_str(), replace_ ? 0 : RENAME_NOREPLACE);
  if (result != 0 && errno == EEXIST) throw exists_error(name_);
  if (result != 0 && errno == EINVAL) {  // Network file systems lack RENAME_NOREPLACE.
    if (!replace_ && file_exists(target_)) throw exists_error(name_);
    result = rename(working_.c_str(), target_.c_str());
  }
  if (result != 0) throw Error("{}: cannot write: {}", name_, system_error_text());
  unfinished_ = false;
}

void OutputFile::remove_if_abandoned(const std::string& part_path) {
  const Descriptor file(open(part_path.c_str(), O_RDWR | O_NOFOLLOW | O_CLOEXEC));
  if (file.get() >= 0 && !held_by_another(file) && still_named(file, part_path)) unlink(part_path.c_str());
}

void write_file(const std::string& path, std::string_view bytes, const Overwrite& overwrite) {
  OutputFile file(path, overwrite);
  file.write(bytes);
  file.commit();
}

}  // namespace smashpost
