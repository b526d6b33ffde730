#include "base/file_tree.h"

#include <algorithm>

#include "base/error.h"
#include "base/file.h"
#include "platform/files.h"

namespace smashpost {

std::vector<std::string> files_under(const std::string& folder, const std::string& mark) {
  std::optional<std::vector<std::string>> names = platform::names_in(folder);
  if (!names) throw Error("{}: {}", folder, system_error_text());
  std::ranges::sort(*names);
  std::vector<std::string> files;
  for (const std::string& name : *names) {
    const std::string path = join_path(folder, name);
    if (name.starts_with('.')) continue;
    if (is_file(path)) files.push_back(path);
    if (is_folder(path) && !platform::is_link(path) && (mark.empty() || !file_exists(join_path(path, mark))))
      std::ranges::move(files_under(path, mark), std::back_inserter(files));
  }
  return files;
}

}  // namespace smashpost
