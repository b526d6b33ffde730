#include "platform/files.h"

#include <fcntl.h>
#include <io.h>

#include <algorithm>
#include <array>
#include <cerrno>

#include "platform/windows/wide.h"

// This needs the types of windows.h, which the header above includes.
#include <winioctl.h>

namespace smashpost::platform {
namespace {

/// So that, as elsewhere, a file can be renamed or removed while it is open.
constexpr DWORD kShareAll = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;

int errno_for(DWORD error) {
  switch (error) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_DRIVE:
    case ERROR_BAD_NETPATH:
    case ERROR_BAD_NET_NAME:
      return ENOENT;
    case ERROR_FILE_EXISTS:
    case ERROR_ALREADY_EXISTS:
      return EEXIST;
    case ERROR_ACCESS_DENIED:
    case ERROR_WRITE_PROTECT:
      return EACCES;
    case ERROR_SHARING_VIOLATION:
    case ERROR_LOCK_VIOLATION:
      return EBUSY;
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL:
      return ENOSPC;
    case ERROR_INVALID_NAME:
      return EINVAL;
    case ERROR_FILENAME_EXCED_RANGE:
      return ENAMETOOLONG;
    case ERROR_DIRECTORY:
      return ENOTDIR;
    case ERROR_OPERATION_ABORTED:
      return EAGAIN;
    case ERROR_BROKEN_PIPE:
    case ERROR_NO_DATA:
      return EPIPE;
    default:
      return EIO;
  }
}

bool noted(bool succeeded) {
  if (!succeeded) errno = errno_for(GetLastError());
  return succeeded;
}

/// A virus scanner holds a new file for a moment, and a removed file keeps its name until it is closed.
template <typename Attempt>
bool patiently(Attempt attempt) {
  for (DWORD wait = 5; !noted(attempt()); wait *= 2) {
    if ((errno != EBUSY && errno != EACCES) || wait > 400) return false;
    Sleep(wait);
  }
  return true;
}

HANDLE handle_of(int number) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr): the C library gives the handle as an integer.
  return number < 0 ? INVALID_HANDLE_VALUE : reinterpret_cast<HANDLE>(_get_osfhandle(number));
}

File owning(HANDLE handle) {
  return File(noted(handle != INVALID_HANDLE_VALUE) ? _open_osfhandle(reinterpret_cast<intptr_t>(handle), O_BINARY)
                                                    : -1);
}

HANDLE open_handle(const std::string& path, DWORD access, DWORD share = kShareAll, DWORD creation = OPEN_EXISTING) {
  return CreateFileW(system_path(path).c_str(), access, share, nullptr, creation,
                     access == FILE_READ_ATTRIBUTES ? FILE_FLAG_BACKUP_SEMANTICS : 0, nullptr);
}

std::wstring final_path(HANDLE handle) {
  return text_from([&](wchar_t* text, DWORD size) { return GetFinalPathNameByHandleW(handle, text, size, 0); });
}

std::string plain_path(const std::wstring& path) {
  if (path.starts_with(LR"(\\?\UNC\)")) return "\\" + narrow(path.substr(7));
  return narrow(path.substr(path.starts_with(LR"(\\?\)") ? 4 : 0));
}

}  // namespace

std::wstring system_path(const std::string& path) {
  const std::wstring given = widen(path);
  std::wstring full =
      text_from([&](wchar_t* text, DWORD size) { return GetFullPathNameW(given.c_str(), size, text, nullptr); });
  if (full.empty() || full.starts_with(LR"(\\?\)") || full.starts_with(LR"(\\.\)")) return full;
  return full.starts_with(LR"(\\)") ? LR"(\\?\UNC)" + full.substr(1) : LR"(\\?\)" + full;
}

File::~File() {
  if (number_ >= 0) _close(number_);
}

std::optional<FileInfo> File::info() const {
  if (number_ < 0) return std::nullopt;
  HANDLE handle = handle_of(number_);
  if (GetFileType(handle) != FILE_TYPE_DISK) return FileInfo();
  BY_HANDLE_FILE_INFORMATION facts{};
  FILE_BASIC_INFO times{};
  if (!noted(GetFileInformationByHandle(handle, &facts) != 0)) return std::nullopt;
  GetFileInformationByHandleEx(handle, FileBasicInfo, &times, sizeof(times));
  const auto joined = [](uint64_t high, DWORD low) { return high << 32 | low; };
  constexpr int64_t kTicksTo1970 = 116'444'736'000'000'000;
  // FAT has no time of change, and some network drives number no file.
  const int64_t ticks = std::max({times.ChangeTime.QuadPart, times.LastWriteTime.QuadPart, kTicksTo1970});
  const uint64_t index = joined(facts.nFileIndexHigh, facts.nFileIndexLow);
  return FileInfo{
      (facts.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0 ? FileInfo::Kind::kFolder : FileInfo::Kind::kFile,
      static_cast<int64_t>(joined(facts.nFileSizeHigh, facts.nFileSizeLow)),
      (ticks - kTicksTo1970) * 100,
      {facts.dwVolumeSerialNumber, index != 0 ? index : std::hash<std::wstring>()(final_path(handle))},
      (std::max(times.LastWriteTime.QuadPart, kTicksTo1970) - kTicksTo1970) * 100};
}

int64_t File::read(std::span<char> bytes) const {
  DWORD count = 0;
  const auto most = static_cast<DWORD>(std::min<size_t>(bytes.size(), 1 << 30));
  if (noted(ReadFile(handle_of(number_), bytes.data(), most, &count, nullptr) != 0)) return count;
  return errno == EPIPE ? 0 : -1;
}

// Ctrl+C cancels a read that is waiting.
int64_t File::read_stream(std::span<char> bytes) const { return read(bytes); }

bool File::write(std::string_view bytes) const {
  for (DWORD count = 0; !bytes.empty(); bytes.remove_prefix(count)) {
    const auto most = static_cast<DWORD>(std::min<size_t>(bytes.size(), 1 << 30));
    if (!noted(WriteFile(handle_of(number_), bytes.data(), most, &count, nullptr) != 0)) return false;
  }
  return true;
}

bool File::seek(int64_t offset) const { return _lseeki64(number_, offset, SEEK_SET) >= 0; }

void File::release(int64_t offset, int64_t count) const {
  FILE_ZERO_DATA_INFORMATION range{{.QuadPart = offset}, {.QuadPart = offset + count}};
  DWORD unused = 0;
  if (DeviceIoControl(handle_of(number_), FSCTL_SET_SPARSE, nullptr, 0, nullptr, 0, &unused, nullptr) != 0)
    DeviceIoControl(handle_of(number_), FSCTL_SET_ZERO_DATA, &range, sizeof(range), nullptr, 0, &unused, nullptr);
}

bool File::flush_to_disk() const {
  return noted(FlushFileBuffers(handle_of(number_)) != 0) || GetLastError() == ERROR_INVALID_FUNCTION;
}

bool File::try_lock() const {
  // A locked byte cannot be written through another handle, so this one is past the end of any file.
  OVERLAPPED place{};
  place.OffsetHigh = 1 << 30;
  return LockFileEx(handle_of(number_), LOCKFILE_EXCLUSIVE_LOCK | LOCKFILE_FAIL_IMMEDIATELY, 0, 1, 0, &place) != 0 ||
         GetLastError() != ERROR_LOCK_VIOLATION;
}

File open_file(const std::string& path, Open how) {
  if (how == Open::kRead) return owning(open_handle(path, GENERIC_READ));
  if (how == Open::kWrite) return owning(open_handle(path, GENERIC_WRITE));
  if (how == Open::kUpdate) return is_link(path) ? File() : owning(open_handle(path, GENERIC_READ | GENERIC_WRITE));
  HANDLE handle = INVALID_HANDLE_VALUE;
  const auto create = [&] {
    handle = open_handle(path, GENERIC_READ | GENERIC_WRITE, kShareAll, CREATE_NEW);
    return handle != INVALID_HANDLE_VALUE;
  };
  return patiently(create) ? owning(handle) : File();
}

File open_stream(const std::string& path) {
  return path == kStandardInput ? File(_dup(0)) : open_file(path, Open::kRead);
}

std::optional<FileInfo> info_of(const std::string& path) {
  if (path == kStandardInput) return open_stream(path).info();
  if (system_path(path).starts_with(LR"(\\.\)")) return FileInfo();  // Opening a pipe would use it up.
  return owning(open_handle(path, FILE_READ_ATTRIBUTES)).info();
}

bool is_link(const std::string& path) {
  // OneDrive's files are reparse points too, but stand for no other name.
  WIN32_FIND_DATAW found{};
  HANDLE search = FindFirstFileW(system_path(path).c_str(), &found);
  if (search == INVALID_HANDLE_VALUE) return false;
  FindClose(search);
  return (found.dwFileAttributes & FILE_ATTRIBUTE_REPARSE_POINT) != 0 &&
         IsReparseTagNameSurrogate(found.dwReserved0) != 0;
}

std::string real_path(const std::string& path) {
  std::string whole = plain_path(system_path(path.empty() ? "." : path));
  if (HANDLE handle = open_handle(whole, FILE_READ_ATTRIBUTES); handle != INVALID_HANDLE_VALUE) {
    const std::wstring real = final_path(handle);
    CloseHandle(handle);
    return real.empty() ? whole : plain_path(real);
  }
  const size_t last = whole.rfind('\\');
  return last == std::string::npos || last < 3 ? whole : real_path(whole.substr(0, last)) + whole.substr(last);
}

std::optional<std::vector<std::string>> names_in(const std::string& folder) {
  std::vector<std::string> names;
  WIN32_FIND_DATAW found{};
  HANDLE search = FindFirstFileW(system_path(folder + "\\*").c_str(), &found);
  if (!noted(search != INVALID_HANDLE_VALUE))
    return GetLastError() == ERROR_FILE_NOT_FOUND ? std::optional(names) : std::nullopt;
  do {
    if (std::string name = narrow(found.cFileName); name != "." && name != "..") names.push_back(std::move(name));
  } while (FindNextFileW(search, &found) != 0);
  FindClose(search);
  return names;
}

std::string name_key(const std::string& name) {
  std::wstring wide = widen(name);
  std::replace(wide.begin(), wide.end(), L'\\', L'/');
  const auto size = static_cast<int>(wide.size());
  LCMapStringW(LOCALE_INVARIANT, LCMAP_LOWERCASE, wide.data(), size, wide.data(), size);
  return narrow(wide);
}

bool is_open_for_writing(const std::string& path) {
  return !owning(open_handle(path, GENERIC_READ, FILE_SHARE_READ | FILE_SHARE_DELETE)) && errno == EBUSY;
}

bool make_folder(const std::string& path) { return noted(CreateDirectoryW(system_path(path).c_str(), nullptr) != 0); }

bool remove_path(const std::string& path) {
  const std::wstring name = system_path(path);
  return patiently([&] { return RemoveDirectoryW(name.c_str()) != 0 || DeleteFileW(name.c_str()) != 0; });
}

bool rename_file(const std::string& from, const std::string& to, bool replace) {
  const DWORD flags = MOVEFILE_WRITE_THROUGH | (replace ? MOVEFILE_REPLACE_EXISTING : 0);
  if (patiently([&] { return MoveFileExW(system_path(from).c_str(), system_path(to).c_str(), flags) != 0; }))
    return true;
  // Windows calls it a lack of permission when a player has the old file open.
  const int cause = errno;
  const bool in_use = cause == EACCES && !owning(open_handle(to, GENERIC_READ, 0)) && errno == EBUSY;
  errno = in_use ? EBUSY : cause;
  return false;
}

std::string plain_temp_folder() {
  std::array<std::wstring, 3> paths;
  for (std::wstring& path : paths) path.resize(MAX_PATH + 1);
  const auto cut = [](std::wstring& path, DWORD length) { path.resize(length <= MAX_PATH ? length : 0); };
  cut(paths[0], GetTempPathW(MAX_PATH + 1, paths[0].data()));
  cut(paths[1], GetShortPathNameW(paths[0].c_str(), paths[1].data(), MAX_PATH + 1));
  cut(paths[2], GetEnvironmentVariableW(L"ProgramData", paths[2].data(), MAX_PATH + 1));  // Every user may write there.
  for (const std::wstring& path : paths) {
    if (!path.empty() && std::all_of(path.begin(), path.end(), [](wchar_t c) { return c < 128; })) return narrow(path);
  }
  return narrow(paths[0]);
}

std::string cache_folder() {
  return narrow(
      text_from([](wchar_t* text, DWORD size) { return GetEnvironmentVariableW(L"LOCALAPPDATA", text, size); }));
}

}  // namespace smashpost::platform
