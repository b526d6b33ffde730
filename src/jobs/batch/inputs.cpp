#include "jobs/batch/inputs.h"

#include <algorithm>
#include <set>

#include "base/error.h"
#include "base/file.h"
#include "jobs/batch/record.h"

namespace smashpost::batch {
namespace {

namespace fs = std::filesystem;

bool has_wanted_extension(const fs::path& path, bool stills) {
  static const std::set<std::string> kVideos{".3gp", ".avi", ".flv", ".m2ts", ".m4v", ".mkv", ".mov",  ".mp4", ".mpeg",
                                             ".mpg", ".mts", ".mxf", ".nut",  ".ogv", ".ts",  ".webm", ".wmv", ".y4m"};
  static const std::set<std::string> kStills{".bmp", ".exr", ".jpeg", ".jpg",  ".pfm",
                                             ".png", ".tga", ".tif",  ".tiff", ".webp"};
  return (stills ? kStills : kVideos).contains(extension_of(path));
}

/// `path` as seen from `folder`, or empty when it is not inside. Links to the file itself are not followed.
fs::path inside(const fs::path& path, const fs::path& folder) {
  std::error_code ignored;
  const fs::path whole = fs::weakly_canonical(fs::absolute(path).parent_path(), ignored) / path.filename();
  const fs::path relative = whole.lexically_relative(fs::weakly_canonical(fs::absolute(folder), ignored));
  return relative.empty() || *relative.begin() == ".." ? fs::path() : relative;
}

class Finder {
 public:
  Finder(const Search& search, const Log& log) : search_(search), log_(log), output_folders_{search.output_folder} {}

  std::vector<Item> run() {
    for (const std::string& place : search_.places) {
      std::error_code error;
      const fs::file_status status = fs::status(place, error);
      if (error) {
        items_.push_back({place, {}, 0, fmt::format("{}: {}", place, error.message())});
      } else if (fs::is_directory(status)) {
        add_folder(place, {});
      } else if (!fs::is_regular_file(status) || !has_wanted_extension(place, search_.stills)) {
        log_.warn("{}: passed over: it is not {} file", place, search_.stills ? "an image" : "a video");
      } else {
        add_file(place, {});
      }
    }
    return std::move(items_);
  }

 private:
  void add_folder(const fs::path& folder, const fs::path& subfolder) {
    std::error_code error;
    std::vector<fs::directory_entry> entries;
    for (fs::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error))
      entries.push_back(*entry);
    if (error) items_.push_back({folder, {}, 0, fmt::format("{}: {}", folder.string(), error.message())});
    std::sort(entries.begin(), entries.end());
    for (const fs::directory_entry& entry : entries) {
      const fs::path name = entry.path().filename();
      if (name.string().starts_with('.')) continue;
      if (entry.is_regular_file(error) && has_wanted_extension(name, search_.stills)) add_file(entry, subfolder);
      if (!entry.is_directory(error) || entry.is_symlink(error) || same_file(entry.path(), search_.output_folder))
        continue;
      if (file_exists(entry.path() / kRecordFolder)) output_folders_.push_back(entry);  // Another batch's.
      add_folder(entry, subfolder / name);
    }
  }

  void add_file(const fs::path& path, fs::path subfolder) {
    const auto recorded_in = [&](const fs::path& folder) {
      const fs::path name = inside(path, folder);
      return !name.empty() && file_exists(Record::path_for(folder, name));
    };
    if (std::any_of(output_folders_.begin(), output_folders_.end(), recorded_in)) return;
    if (!search_.root.empty()) {
      const fs::path name = inside(path, search_.root);
      if (name.empty()) throw UsageError("-root {}: {} is not inside it", search_.root, path.string());
      subfolder = name.parent_path();
    }
    std::error_code error;
    if (!seen_.insert(fs::weakly_canonical(path, error)).second) return;
    const auto bytes = static_cast<int64_t>(fs::file_size(path, error));
    items_.push_back({path, subfolder, error ? 0 : bytes, ""});
  }

  const Search& search_;
  const Log& log_;
  std::vector<fs::path> output_folders_;
  std::set<std::string> seen_;
  std::vector<Item> items_;
};

}  // namespace

std::vector<Item> find_inputs(const Search& search, const Log& log) { return Finder(search, log).run(); }

}  // namespace smashpost::batch
