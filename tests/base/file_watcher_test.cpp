#include "base/file_watcher.h"

#include <filesystem>
#include <fstream>

#include "support.h"

namespace smashpost {

TEST_CASE("a saved file is reported once, and only after it has settled") {
  using Paths = std::vector<std::string>;
  using NewFiles = FileWatcher::NewFiles;
  const Paths paths{std::filesystem::temp_directory_path() /
                    fmt::format("smashpost-watched-{}", std::random_device()())};
  std::ofstream(paths[0]) << "a";
  FileWatcher patient(std::chrono::hours(1), NewFiles::kReport);
  FileWatcher eager({}, NewFiles::kReport);
  FileWatcher only_changes({}, NewFiles::kIgnore);
  CHECK(patient.poll(paths).empty());
  CHECK(only_changes.poll(paths).empty());
  CHECK(eager.poll(paths) == paths);
  CHECK(eager.poll(paths).empty());
  eager.report_again(paths[0], {});
  CHECK(eager.poll(paths) == paths);

  std::ofstream(paths[0]) << "longer";
  CHECK(patient.poll(paths).empty());
  CHECK(only_changes.poll(paths) == paths);
  std::filesystem::remove(paths[0]);
  CHECK(only_changes.poll(paths) == paths);
}

}  // namespace smashpost
