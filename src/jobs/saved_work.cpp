#include "jobs/saved_work.h"

#include <cmath>

#include "jobs/batch/migration.h"

namespace smashpost {

namespace {

/// The earliest release whose frames may be followed by this one's. Raise it when a release changes the picture so much
/// that the join in a resumed output would show.
constexpr const char* kPicturesSince = "0.1.0";

}  // namespace

JournalKeys journal_keys(const Footage& footage, const Recipe& recipe, const media::Writer& writer) {
  // Reading hours of video again would take minutes, so the input is known by its size and the time of its last change.
  std::string stamps;
  for (const std::string& path : footage.reader().input().files()) {
    const platform::FileInfo info = platform::info_of(path).value_or(platform::FileInfo());
    stamps += fmt::format("{} {}\n", info.size, info.changed);
  }
  std::string options = kPicturesSince;
  // The fingerprint has the contents of each file that an option names, but only the name of a sequence.
  for (const std::string& path : footage.side_files()) {
    const platform::FileInfo info = platform::info_of(path).value_or(platform::FileInfo());
    options += fmt::format("{} {}\n", info.size, info.changed);
  }
  JournalKeys keys;
  for (const batch::Fingerprint& form : batch::under_former_names(batch::Fingerprint::of(recipe)))
    keys.push_back(
        {batch::hash_of(stamps), batch::hash_of(form.hash() + options), batch::hash_of(writer.stream_signature())});
  return keys;
}

media::JournalState saved_state(const std::string& path, const JournalKeys& keys) {
  media::JournalState state = media::JournalState::of(path, keys.front());
  for (auto key = keys.begin() + 1; key != keys.end() && !state.problem.empty(); ++key) {
    if (const auto other = media::JournalState::of(path, *key); other.problem.empty()) state = other;
  }
  return state;
}

SavedWork::SavedWork(std::string path, const JournalKeys& keys, const std::string& name, const Log& log)
    : path_(std::move(path)), earlier_(saved_state(path_, keys)) {
  if (!earlier_.problem.empty()) {
    log.warn("{}: starting again, since the work that an earlier run saved cannot be used: {}", name, earlier_.problem);
    earlier_ = {};
  }
  try {
    journal_ = std::make_unique<media::JournalWriter>(path_, keys.front(), earlier_);
  } catch (const Error& error) {
    if (earlier_.frames == 0) platform::remove_path(path_);
    const std::string_view text = error.what();  // The user knows the output's name, and not the hidden file's.
    throw Error("{}{}", name, text.substr(path_.size()));
  }
}

SavedWork::~SavedWork() {
  const bool kept = is_kept();
  journal_.reset();
  if (!kept) platform::remove_path(path_);
}

int Pieces::count_for(double seconds) {
  // Each piece costs a key frame and a warm-up, so none is under 10 s. A long job has pieces of 5 minutes.
  return static_cast<int>(std::clamp(std::floor(seconds / 10), 1.0, std::max(16.0, std::ceil(seconds / 300))));
}

void Pieces::save_matches(const std::optional<Timeline>& matches) const {
  if (!make_folders(folder_)) throw Error("{}: cannot write there: {}", folder_, system_error_text());
  const std::string path = join_path(folder_, "matches.json");
  platform::remove_path(path);
  if (matches) write_file(path, matches->as_json(), Overwrite(true));
}

std::optional<Timeline> Pieces::matches() const {
  const std::string path = join_path(folder_, "matches.json");
  return is_file(path) ? std::optional(Timeline::load(path)) : std::nullopt;
}

}  // namespace smashpost
