#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

// The file system. Paths are UTF-8 on Windows, and of any length. A call that fails leaves the cause in `errno`.

namespace smashpost::platform {

#ifdef _WIN32
inline constexpr bool kWindows = true;
#else
inline constexpr bool kWindows = false;
#endif

/// What may stand between the parts of a path.
inline constexpr const char* kSeparators = kWindows ? "/\\" : "/";
/// A name for the standard input, which info_of() and open_stream() take on every system.
inline constexpr const char* kStandardInput = "/dev/stdin";

struct FileInfo {
  enum class Kind { kFile, kFolder, kOther };
  using Id = std::pair<uint64_t, uint64_t>;

  Kind kind = Kind::kOther;
  int64_t size = 0;
  int64_t changed = 0;  ///< When it was last written, renamed or given other permissions, in nanoseconds.
  Id id;                ///< The same under all of a file's names.
  int64_t written = 0;  ///< When it was last written, in nanoseconds. A program may set this back.

  bool operator==(const FileInfo&) const = default;
};

/// Owns a file descriptor of the C library.
class File {
 public:
  explicit File(int number = -1) : number_(number) {}
  File(File&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  File& operator=(File&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~File();

  explicit operator bool() const { return number_ >= 0; }
  [[nodiscard]] std::optional<FileInfo> info() const;
  /// The count of bytes read: 0 at the end, and -1 on failure.
  [[nodiscard]] int64_t read(std::span<char> bytes) const;
  /// The same for open_stream()'s files. Rather than outwait a signal, it fails with EAGAIN.
  [[nodiscard]] int64_t read_stream(std::span<char> bytes) const;
  [[nodiscard]] bool write(std::string_view bytes) const;
  [[nodiscard]] bool seek(int64_t offset) const;
  /// Gives the room of these bytes back to the disk, where the file system can. They then read as zeros.
  void release(int64_t offset, int64_t count) const;
  [[nodiscard]] bool flush_to_disk() const;
  /// Takes a lock that ends with the file or the process, and that binds only those who ask for it. False only when
  /// another holds it.
  [[nodiscard]] bool try_lock() const;

 private:
  int number_;
};

enum class Open {
  kRead,
  kWrite,   ///< One that exists, such as a device.
  kUpdate,  ///< One that exists, and is no link.
  kCreate,  ///< One that does not exist.
};

File open_file(const std::string& path, Open how);
/// A pipe or a device, to read.
File open_stream(const std::string& path);

/// Follows links.
std::optional<FileInfo> info_of(const std::string& path);
bool is_link(const std::string& path);
/// The full path, with links followed as far as it exists.
std::string real_path(const std::string& path);
/// The names in a folder, in no order.
std::optional<std::vector<std::string>> names_in(const std::string& folder);
/// The same text for two names that would be one file.
std::string name_key(const std::string& name);
/// Whether any program has the file open to write.
bool is_open_for_writing(const std::string& path);

bool make_folder(const std::string& path);
/// A file, or an empty folder.
bool remove_path(const std::string& path);
/// In one step. Without `replace`, a file that is there makes it fail with EEXIST.
bool rename_file(const std::string& from, const std::string& to, bool replace);

/// A folder for temporary files, for a library that opens them itself. On Windows such a library reads a name in the
/// host program's code page, so the path is all ASCII wherever one can be had.
std::string plain_temp_folder();
/// The user's folder for caches, or empty.
std::string cache_folder();

}  // namespace smashpost::platform
