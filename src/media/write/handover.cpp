#include "media/write/handover.h"

#include <algorithm>
#include <cstring>
#include <vector>

#include "base/error.h"
#include "base/file.h"
#include "base/output_file.h"
#include "base/path.h"
#include "media/write/plain_bytes.h"

namespace smashpost::media {
namespace {

using platform::Open;

constexpr int64_t kDiskBlock = 4096;

/// Describes one stretch of a journal.
struct Entry {
  int64_t journal_start;
  int64_t output_start;
  int32_t output_size;
  int32_t name_size;
  int32_t moves;
  int32_t other_size;

  [[nodiscard]] int64_t size() const;
};

/// After `other` bytes that only the list has, the journal has `size` bytes that lie at `place` past `output_start`.
struct Move {
  int32_t other;
  int32_t place;
  int32_t size;
};

int64_t Entry::size() const {
  return int64_t{sizeof(Entry)} + name_size + moves * int64_t{sizeof(Move)} + other_size + int64_t{sizeof(uint64_t)};
}

std::string list_path_for(const std::string& output) {
  return OutputFile::hidden_beside(output, OutputFile::kHoldSuffix);
}

/// It is shorter than `size` where the file is.
std::string read_at(const platform::File& file, int64_t place, int64_t size) {
  const int64_t count = std::min(file.info().value_or(platform::FileInfo()).size - place, size);
  std::string bytes;
  if (count > 0 && file.seek(place)) read_onto(bytes, file, count);
  return bytes;
}

/// Finds the packets of a journal in an output, whatever its muxer has put between them or within them.
class Matcher {
 public:
  Matcher(std::string_view saved, std::string_view output) : saved_(saved), output_(output) {}

  /// Looks for the packet at `place` in the saved bytes, after those that were found before it.
  void find(size_t place, size_t size) {
    constexpr size_t kProbe = 16;
    constexpr size_t kFarthest = size_t{1} << 20;
    const std::string_view packet = saved_.substr(0, place + size);
    // A probe starts a little way in, since a muxer may rewrite the start code. Each miss doubles that distance.
    for (size_t at = place, skip = 8; at + skip + kProbe <= packet.size();) {
      const std::string_view window = output_.substr(output_end, kFarthest);
      const size_t found = window.find(packet.substr(at + skip, kProbe));
      if (found == std::string_view::npos) {
        skip *= 2;
        continue;
      }
      const std::string_view from = packet.substr(at + skip);
      const std::string_view to = output_.substr(output_end + found);
      size_t back = 0;
      while (back < std::min(skip, found) && packet[at + skip - back - 1] == window[found - back - 1]) ++back;
      const size_t length = back + (std::ranges::mismatch(from, to).in1 - from.begin());
      const size_t start = at + skip - back;
      other += saved_.substr(saved_end, start - saved_end);
      moves.push_back({static_cast<int32_t>(start - saved_end), static_cast<int32_t>(output_end + found - back),
                       static_cast<int32_t>(length)});
      output_end += found - back + length;
      at = saved_end = start + length;
      skip = 8;
    }
  }

  std::vector<Move> moves;
  std::string other;
  size_t saved_end = 0;  ///< The last match ends here, and there.
  size_t output_end = 0;

 private:
  std::string_view saved_;
  std::string_view output_;
};

/// Writes one entry's stretch into its journal again. It returns false if that cannot be written.
bool restore(std::string_view bytes, const platform::File& part, const std::string& folder) {
  const auto entry = taken_from<Entry>(bytes);
  const std::string name(bytes.substr(0, entry.name_size));
  std::string_view moves = bytes.substr(entry.name_size, entry.moves * sizeof(Move));
  std::string_view other = bytes.substr(name.size() + moves.size());
  const std::string output = read_at(part, entry.output_start, entry.output_size);
  const platform::File journal = platform::open_file(join_path(folder, name), Open::kUpdate);
  const bool is_journal =
      name.starts_with('.') && !name.starts_with("../") && name.find(".smashpost-") != std::string::npos;
  if (!is_journal || !journal || std::ssize(output) < entry.output_size) return true;  // The job will start again.
  std::string saved;
  while (!moves.empty()) {
    const auto move = taken_from<Move>(moves);
    saved += other.substr(0, move.other);
    other = other.substr(move.other);
    saved.append(output, move.place, move.size);
  }
  return journal.seek(entry.journal_start) && journal.write(saved) && journal.flush_to_disk();
}

}  // namespace

Handover::Handover(const std::string& output, const std::string& part, int64_t start, int64_t total)
    : list_path_(list_path_for(output)),
      part_(platform::open_file(part, Open::kUpdate)),
      matched_(start),
      looked_at_(start),
      step_(std::clamp<int64_t>(total / 32, 8 * kDiskBlock, int64_t{32} << 20)),
      flushes_(total > (int64_t{32} << 20)) {}  // A power cut costs a smaller job less time than flushing would.

void Handover::start_journal(const std::string& path) {
  journal_path_ = path;
  journal_ = platform::open_file(path, Open::kUpdate);
  packets_.clear();
  released_ = kDiskBlock;  // The first line stays.
}

void Handover::release(int64_t output_bytes) {
  constexpr int64_t kLargestStretch = int64_t{1} << 30;
  looked_at_ = output_bytes;
  std::erase_if(packets_, [&](const Extent& packet) { return packet.place < released_; });
  if (packets_.empty()) return;
  const std::string saved =
      read_at(journal_, released_, std::min(packets_.back().place + packets_.back().size - released_, kLargestStretch));
  const std::string output = read_at(part_, matched_, std::min(output_bytes - matched_, kLargestStretch));
  Matcher matcher(saved, output);
  for (const Extent& packet : packets_) matcher.find(packet.place - released_, packet.size);
  if (matcher.moves.empty()) return;

  const std::string name = as_text(as_path(journal_path_)).substr(folder_of(list_path_).size());
  std::string bytes(
      bytes_of(Entry{released_, matched_, static_cast<int32_t>(matcher.output_end), static_cast<int32_t>(name.size()),
                     static_cast<int32_t>(matcher.moves.size()), static_cast<int32_t>(matcher.other.size())}));
  bytes += name;
  for (const Move& move : matcher.moves) bytes += bytes_of(move);
  bytes += matcher.other;
  append_checksum(bytes);
  if (!list_) list_ = platform::open_file(list_path_, Open::kCreate);
  if (!list_ || !list_.write(bytes) || (flushes_ && !(part_.flush_to_disk() && list_.flush_to_disk())))
    throw Error("{}: cannot write: {}", list_path_, system_error_text());

  const int64_t first = std::max(released_ / kDiskBlock * kDiskBlock, kDiskBlock);
  released_ += static_cast<int64_t>(matcher.saved_end);
  matched_ += static_cast<int64_t>(matcher.output_end);
  journal_.release(first, released_ / kDiskBlock * kDiskBlock - first);
}

void Handover::forget(const std::string& output) { platform::remove_path(list_path_for(output)); }

void Handover::take_back(const std::string& output) {
  const std::string path = list_path_for(output);
  if (!is_file(path)) return;
  const platform::File part = platform::open_file(OutputFile::part_path_for(output), Open::kUpdate);
  if (part && !part.try_lock()) return;
  {
    const platform::File list = platform::open_file(path, Open::kUpdate);
    std::vector<std::pair<int64_t, Entry>> entries;
    for (int64_t place = 0; part && list;) {
      const std::string start = read_at(list, place, sizeof(Entry));
      std::string_view rest = start;
      const auto entry = taken_from<Entry>(rest);
      const std::string bytes = read_at(list, place, entry.size());
      if (bytes.size() < sizeof(Entry) + sizeof(uint64_t) || !has_right_checksum(bytes)) break;
      entries.emplace_back(place, entry);
      place += entry.size();
    }
    // Each entry is struck out before the output's bytes are released in their turn, so this too may be stopped.
    for (; !entries.empty(); entries.pop_back()) {
      const auto& [place, entry] = entries.back();
      if (!restore(read_at(list, place, entry.size()), part, folder_of(path)) || !list.seek(place) ||
          !list.write(bytes_of(Entry{})) || !list.flush_to_disk())
        throw Error("{}: cannot write there: {}", output, system_error_text());
      part.release(entry.output_start, entry.output_size);
    }
  }
  platform::remove_path(path);
}

}  // namespace smashpost::media
