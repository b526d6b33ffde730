#include "jobs/saved_work.h"

#include <cmath>

#include "jobs/batch/migration.h"

namespace smashpost {

namespace {

std::string quick_stamps_of(const std::vector<std::string>& paths) {
  std::string stamps;
  for (const std::string& path : paths) stamps += paths.size() == 1 ? quick_stamp_of(path) : quick_stamp_of(path, 0);
  return stamps;
}

/// Version 0.1.0 knew a file by its size and the time of its last change.
std::string former_stamps_of(const std::vector<std::string>& paths) {
  std::string stamps;
  for (const std::string& path : paths) {
    const platform::FileInfo info = platform::info_of(path).value_or(platform::FileInfo());
    stamps += fmt::format("{} {}\n", info.size, info.changed);
  }
  return stamps;
}

}  // namespace

std::string quick_stamp_of(const std::string& path, int64_t most_bytes) {
  constexpr int64_t kSample = 1 << 14;
  const platform::File file = platform::open_file(path, platform::Open::kRead);
  const platform::FileInfo info = file.info().value_or(platform::FileInfo());
  const int64_t count = std::max<int64_t>(std::min(most_bytes, info.size / 8) / kSample, 1);
  batch::PrefixHasher hasher;
  std::string sample(kSample, '\0');
  for (int64_t i = 0; i < count && file && file.seek(info.size / count * i); ++i)
    hasher.add(std::string_view(sample).substr(0, std::max<int64_t>(file.read(sample), 0)));
  return fmt::format("{} {} {}\n", info.size, info.written, hasher.whole().hash);
}

JournalKeys journal_keys(const Footage& footage, const Recipe& recipe, const media::Writer& writer,
                         bool takes_earlier_release) {
  // The fingerprint has the contents of each file that an option names, but only the name of a sequence.
  const std::vector<std::string>& inputs = footage.reader().input().files();
  const std::vector<std::string> sides = footage.side_files();
  const batch::Fingerprint options = batch::Fingerprint::of(recipe);
  JournalKeys keys{
      {batch::hash_of(quick_stamps_of(inputs)),
       batch::hash_of(fmt::format("{} {} {}", options.hash(), batch::kPictureRevision, quick_stamps_of(sides))),
       batch::hash_of(writer.stream_signature(false))}};
  if (!takes_earlier_release) return keys;
  for (const batch::Fingerprint& form : batch::under_former_names(options)) {
    keys.push_back({batch::hash_of(former_stamps_of(inputs)),
                    batch::hash_of(form.hash() + "0.1.0" + former_stamps_of(sides)),
                    batch::hash_of(writer.stream_signature(true))});
  }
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
