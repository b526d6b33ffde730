#include "jobs/batch/inputs.h"

#include <algorithm>
#include <set>

#include "base/error.h"
#include "base/file.h"
#include "base/path.h"
#include "jobs/batch/record.h"
#include "platform/files.h"

namespace smashpost::batch {
namespace {

/// `path` as seen from `folder`, or empty when it is not inside. Links to the file itself are not followed.
std::string inside(const std::string& path, const std::string& folder) {
  const auto whole = as_path(join_path(platform::real_path(folder_of(path)), file_name_of(path)));
  const auto relative = whole.lexically_relative(as_path(platform::real_path(folder)));
  return relative.empty() || *relative.begin() == ".." ? "" : as_text(relative);
}

class Finder {
 public:
  Finder(const Search& search, const Log& log) : search_(search), log_(log), output_folders_{search.output_folder} {}

  std::vector<Item> run() {
    for (const std::string& place : search_.places) {
      if (!file_exists(place)) {
        add_problem(place);
      } else if (is_folder(place)) {
        add_folder(place, {});
      } else if (!is_file(place) || !has_wanted_extension(place, search_.stills)) {
        log_.warn("{}: passed over: it is not {} file", place, search_.stills ? "an image" : "a video");
      } else {
        add_file(place, {});
      }
    }
    return std::move(items_);
  }

 private:
  void add_problem(const std::string& path) {
    items_.push_back({path, {}, 0, fmt::format("{}: {}", path, system_error_text())});
  }

  void add_folder(const std::string& folder, const std::string& subfolder) {
    std::optional<std::vector<std::string>> names = platform::names_in(folder);
    if (!names) return add_problem(folder);
    std::sort(names->begin(), names->end());
    for (const std::string& name : *names) {
      if (name.starts_with('.')) continue;
      const std::string path = join_path(folder, name);
      if (has_wanted_extension(name, search_.stills) && is_file(path)) add_file(path, subfolder);
      if (!is_folder(path) || platform::is_link(path) || same_file(path, search_.output_folder)) continue;
      if (file_exists(join_path(path, kRecordFolder))) output_folders_.push_back(path);  // Another batch's.
      add_folder(path, join_path(subfolder, name));
    }
  }

  void add_file(const std::string& path, std::string subfolder) {
    const auto recorded_in = [&](const std::string& folder) {
      const std::string name = inside(path, folder);
      return !name.empty() && file_exists(Record::path_for(folder, name));
    };
    if (std::any_of(output_folders_.begin(), output_folders_.end(), recorded_in)) return;
    if (!search_.root.empty()) {
      const std::string name = inside(path, search_.root);
      if (name.empty()) throw UsageError("-root {}: {} is not inside it", search_.root, path);
      subfolder = folder_of(name);
    }
    if (!seen_.insert(platform::name_key(platform::real_path(path))).second) return;
    items_.push_back({path, subfolder, platform::info_of(path).value_or(platform::FileInfo()).size, ""});
  }

  const Search& search_;
  const Log& log_;
  std::vector<std::string> output_folders_;
  std::set<std::string> seen_;
  std::vector<Item> items_;
};

}  // namespace

bool has_wanted_extension(const std::string& path, bool stills) {
  static const std::set<std::string> kVideos{".3gp", ".avi", ".flv", ".m2ts", ".m4v", ".mkv", ".mov",  ".mp4", ".mpeg",
                                             ".mpg", ".mts", ".mxf", ".nut",  ".ogv", ".ts",  ".webm", ".wmv", ".y4m"};
  static const std::set<std::string> kStills{".bmp", ".exr", ".jpeg", ".jpg",  ".pfm",
                                             ".png", ".tga", ".tif",  ".tiff", ".webp"};
  return (stills ? kStills : kVideos).contains(extension_of(path));
}

std::vector<Item> find_inputs(const Search& search, const Log& log) { return Finder(search, log).run(); }

}  // namespace smashpost::batch
