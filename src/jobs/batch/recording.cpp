#include "jobs/batch/recording.h"

#include "base/error.h"
#include "base/file.h"
#include "jobs/batch/migration.h"
#include "jobs/interrupt.h"
#include "media/read/demuxer.h"

namespace smashpost::batch {

Recording::Recording(std::string path, Recipe recipe)
    : path_(std::move(path)),
      recipe_(std::move(recipe)),
      full_path_(platform::real_path(path_)),
      id_(hash_of(platform::name_key(full_path_))) {}

void Recording::forget_if_changed() {
  const std::optional<platform::FileInfo> now = platform::info_of(path_);
  if (!now) throw Error("{}: {}", path_, system_error_text());
  if (*now == info_) return;
  info_ = *now;
  stamp_.reset();
  tracks_.reset();
}

void Recording::expect(const Record& record) {
  const size_t known = expected_sizes_.size();
  expected_sizes_.insert(record.input_stamp.size);
  for (const Digest& track : record.tracks) expected_sizes_.insert(track.size);
  if (expected_sizes_.size() == known) return;
  stamp_.reset();
  tracks_.reset();
}

bool Recording::equals(const Record& record) {
  forget_if_changed();
  const Stamp& earlier = record.input_stamp;
  if (info_.size != earlier.size) return false;
  // Files that are unpacked together can share a change time, so that time speaks only for the same file or a moved
  // one.
  const bool untouched = info_.changed == earlier.changed && (record.input_id == id_ || !file_exists(record.input));
  return (untouched && !stamp_) || stamp().hash == earlier.hash;
}

bool Recording::contains(const Record& record) {
  if (equals(record)) return true;
  expect(record);
  if (stamp().size > record.input_stamp.size && bytes_.starts_with({record.input_stamp.size, record.input_stamp.hash}))
    return true;
  if (record.tracks.empty()) return false;
  // A packet that was cut off is the start of the whole one, so it needs no rule of its own.
  const std::vector<PrefixHasher>& now = hashed_tracks();
  return now.size() >= record.tracks.size() &&
         std::equal(record.tracks.begin(), record.tracks.end(), now.begin(),
                    [](const Digest& earlier, const PrefixHasher& track) { return track.starts_with(earlier); });
}

bool Recording::is_made_alike(const Record& record) {
  if (record.pictures >= kPictureRevision) return true;
  if (!result_has_changed_) result_has_changed_ = result_has_changed(path_, recipe_);
  return !*result_has_changed_;
}

Stamp Recording::stamp() {
  forget_if_changed();
  if (!stamp_) {
    bytes_ = PrefixHasher(expected_sizes_);
    stamp_ = Stamp::of(path_, bytes_, recipe_.stop);
  }
  return *stamp_;
}

const std::vector<PrefixHasher>& Recording::hashed_tracks() {
  forget_if_changed();
  if (tracks_) return *tracks_;
  std::vector<PrefixHasher> tracks;
  media::Demuxer::for_each_packet(path_, recipe_.input, recipe_.stop, [&](const AVPacket& packet) {
    while (std::ssize(tracks) <= packet.stream_index) tracks.emplace_back(expected_sizes_);
    tracks[packet.stream_index].add({reinterpret_cast<const char*>(packet.data), static_cast<size_t>(packet.size)});
  });
  throw_if_stopped(recipe_.stop);
  return tracks_.emplace(std::move(tracks));
}

std::vector<Digest> Recording::tracks() {
  std::vector<Digest> digests;
  for (const PrefixHasher& track : hashed_tracks()) digests.push_back(track.whole());
  return digests;
}

}  // namespace smashpost::batch
