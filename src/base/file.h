#pragma once

#include <cstddef>
#include <string>
#include <utility>

namespace smashpost {

/// Owns a POSIX file descriptor; -1 is none.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor();
  [[nodiscard]] int get() const { return number_; }

 private:
  int number_;
};

/// A whole file. A missing or empty one, or one over `limit` bytes, is an Error that names it.
std::string read_file(const std::string& path, size_t limit);

/// In lower case and with its dot, or empty.
std::string extension_of(const std::string& path);
std::string file_name_of(const std::string& path);
bool file_exists(const std::string& path);
/// Whether both names lead to one file, through any links.
bool same_file(const std::string& first, const std::string& second);
/// The words for the current `errno`.
std::string system_error_text();

}  // namespace smashpost
