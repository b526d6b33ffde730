#include "platform/files.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdlib>
#include <filesystem>

namespace smashpost::platform {
namespace {

namespace fs = std::filesystem;

FileInfo info_from(const struct stat& status) {
  using Kind = FileInfo::Kind;
  const Kind other = S_ISDIR(status.st_mode) ? Kind::kFolder : Kind::kOther;
  return {S_ISREG(status.st_mode) ? Kind::kFile : other,
          status.st_size,
          status.st_ctim.tv_sec * 1'000'000'000 + status.st_ctim.tv_nsec,
          {status.st_dev, status.st_ino},
          status.st_mtim.tv_sec * 1'000'000'000 + status.st_mtim.tv_nsec};
}

}  // namespace

File::~File() {
  if (number_ >= 0) close(number_);
}

std::optional<FileInfo> File::info() const {
  struct stat status {};
  return number_ >= 0 && fstat(number_, &status) == 0 ? std::optional(info_from(status)) : std::nullopt;
}

int64_t File::read(std::span<char> bytes) const {
  return TEMP_FAILURE_RETRY(::read(number_, bytes.data(), bytes.size()));
}

int64_t File::read_stream(std::span<char> bytes) const {
  pollfd waiting{number_, POLLIN, 0};
  if (poll(&waiting, 1, 100) > 0) return read(bytes);
  errno = EAGAIN;
  return -1;
}

bool File::write(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t count = TEMP_FAILURE_RETRY(::write(number_, bytes.data(), bytes.size()));
    if (count < 0) return false;
    bytes.remove_prefix(count);
  }
  return true;
}

bool File::seek(int64_t offset) const { return lseek(number_, offset, SEEK_SET) >= 0; }

void File::release(int64_t offset, int64_t count) const {
  fallocate(number_, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, offset, count);
}

bool File::flush_to_disk() const { return fsync(number_) == 0 || errno == EINVAL; }

bool File::try_lock() const { return flock(number_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK; }

File open_file(const std::string& path, Open how) {
  constexpr std::array kFlags{O_RDONLY, O_WRONLY, O_RDWR | O_NOFOLLOW, O_RDWR | O_CREAT | O_EXCL};
  return File(open(path.c_str(), kFlags.at(static_cast<size_t>(how)) | O_CLOEXEC, 0666));
}

File open_stream(const std::string& path) {
  const int number = path == kStandardInput ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC);
  if (number >= 0) fcntl(number, F_SETPIPE_SZ, 1 << 20);  // Fewer wake-ups for raw frames; harmless where it fails.
  return File(number);
}

std::optional<FileInfo> info_of(const std::string& path) {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 ? std::optional(info_from(status)) : std::nullopt;
}

bool is_link(const std::string& path) {
  struct stat status {};
  return lstat(path.c_str(), &status) == 0 && S_ISLNK(status.st_mode);
}

std::string real_path(const std::string& path) {
  std::error_code error;
  const fs::path whole = fs::absolute(path.empty() ? "." : path, error);
  const fs::path real = fs::weakly_canonical(whole, error);
  return error ? whole.lexically_normal() : real;
}

std::optional<std::vector<std::string>> names_in(const std::string& folder) {
  std::vector<std::string> names;
  std::error_code error;
  for (fs::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error))
    names.push_back(entry->path().filename());
  errno = error.value();
  return error ? std::nullopt : std::optional(std::move(names));
}

std::string name_key(const std::string& name) { return name; }

bool is_open_for_writing(const std::string& path) {
  const std::optional<FileInfo> wanted = info_of(path);
  std::error_code error;
  for (fs::directory_iterator process("/proc", error), end; wanted && process != end; process.increment(error)) {
    for (fs::directory_iterator file(process->path() / "fd", error); file != end; file.increment(error)) {
      const bool writable =
          (fs::symlink_status(*file, error).permissions() & fs::perms::owner_write) != fs::perms::none;
      if (writable && info_of(file->path()).value_or(FileInfo()).id == wanted->id) return true;
    }
  }
  return false;
}

bool make_folder(const std::string& path) { return mkdir(path.c_str(), 0777) == 0; }

bool remove_path(const std::string& path) { return std::remove(path.c_str()) == 0; }

bool rename_file(const std::string& from, const std::string& to, bool replace) {
  if (renameat2(AT_FDCWD, from.c_str(), AT_FDCWD, to.c_str(), replace ? 0 : RENAME_NOREPLACE) == 0) return true;
  if (errno != EINVAL) return false;
  if (!replace && info_of(to)) {  // Network file systems lack RENAME_NOREPLACE.
    errno = EEXIST;
    return false;
  }
  return rename(from.c_str(), to.c_str()) == 0;
}

std::string plain_temp_folder() { return std::filesystem::temp_directory_path(); }

std::string cache_folder() {
  const auto folder_in = [](const char* variable) {
    const char* value = std::getenv(variable);
    return std::string(value != nullptr && value[0] == '/' ? value : "");
  };
  const std::string home = folder_in("HOME");
  const std::string chosen = folder_in("XDG_CACHE_HOME");
  return chosen.empty() && !home.empty() ? home + "/.cache" : chosen;
}

}  // namespace smashpost::platform
