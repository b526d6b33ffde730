#include "base/file.h"

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "base/error.h"
#include "base/limits.h"
#include "base/path.h"
#include "base/text.h"
#include "platform/files.h"

namespace smashpost {

using platform::FileInfo;

std::string read_file(const std::string& path, size_t limit) {
  if (is_folder(path)) throw Error("{}: this is a folder, not a file", path);
  const platform::File file = platform::open_file(path, platform::Open::kRead);
  const std::optional<FileInfo> info = file.info();
  if (!info) throw Error("{}: {}", path, system_error_text());
  const auto too_large = [&] { return Error("{}: the file is larger than the limit of {} MiB", path, limit >> 20); };
  if (static_cast<size_t>(info->size) > limit) throw too_large();
  std::string bytes(static_cast<size_t>(info->size) + 1, '\0');
  size_t filled = 0;
  while (true) {
    if (filled == bytes.size()) bytes.resize(std::min(limit + 1, filled * 2 + 4096));  // A pipe has no size.
    const int64_t count = file.read(std::span(bytes).subspan(filled));
    if (count == 0) break;
    if (count < 0) throw Error("{}: {}", path, system_error_text());
    filled += count;
    if (filled > limit) throw too_large();
  }
  if (filled == 0) throw Error("{}: the file is empty", path);
  bytes.resize(filled);
  return bytes;
}

std::string read_text_file(const std::string& path) {
  std::string bytes = read_file(path, kMaxTextFileBytes);
  try {
    return decode_text(std::move(bytes));
  } catch (const Error& error) {
    throw Error("{}: {}", path, error.what());
  }
}

std::string folder_of(const std::string& path) { return as_native_text(as_path(path).remove_filename()); }

std::string file_name_of(const std::string& path) { return as_native_text(as_path(path).filename()); }

std::string extension_of(const std::string& path) { return lower_case(as_native_text(as_path(path).extension())); }

std::string stem_of(const std::string& path) { return as_native_text(as_path(path).stem()); }

std::string join_path(const std::string& folder, const std::string& name) {
  if (name.empty()) return folder;
  // On Windows, the result has the kind of separator that the user typed.
  const std::filesystem::path joined = as_path(folder) / as_path(name);
  return platform::kWindows && folder.find('\\') == std::string::npos ? as_text(joined) : as_native_text(joined);
}

std::string path_beside(const std::string& folder, const std::string& name) {
  return join_path(folder, file_exists(join_path(folder, name)) ? name : replace_all(name, "\\", "/"));
}

bool file_exists(const std::string& path) { return platform::info_of(path).has_value(); }

bool is_file(const std::string& path) {
  return platform::info_of(path).value_or(FileInfo()).kind == FileInfo::Kind::kFile;
}

bool is_folder(const std::string& path) {
  return platform::info_of(path).value_or(FileInfo()).kind == FileInfo::Kind::kFolder;
}

bool same_file(const std::string& first, const std::string& second) {
  const std::optional<FileInfo> a = platform::info_of(first);
  const std::optional<FileInfo> b = platform::info_of(second);
  return a && b && a->id == b->id;
}

bool make_folders(const std::string& path) {
  if (path.empty() || is_folder(path)) return true;
  const std::string parent = as_native_text(as_path(path).parent_path());
  if (parent.size() < path.size() && !make_folders(parent)) return false;
  return platform::make_folder(path) || (errno == EEXIST && is_folder(path));
}

void remove_folder(const std::string& path) {
  if (!platform::is_link(path)) {
    for (const std::string& name : platform::names_in(path).value_or(std::vector<std::string>()))
      platform::remove_path(join_path(path, name));
  }
  platform::remove_path(path);
}

std::string system_error_text() {
  return errno == EBUSY ? "another program is using it" : std::generic_category().message(errno);
}

}  // namespace smashpost
