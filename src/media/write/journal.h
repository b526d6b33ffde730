#pragma once

#include <chrono>
#include <optional>
#include <set>

#include "media/write/video_encoder.h"
#include "platform/files.h"

// A journal holds a job's encoded video until the output is written from it, so that a later run can go on after it.
//
// Its first line is JSON: the format's `version` (1), and hashes of the `input`, the `options` and the encoder's
// `stream` header. Records follow, one for each packet. A record is a Header in the machine's byte order, the packet's
// bytes, its side data, and an XXH3 checksum of all that. The last record of a finished piece has no packet.

namespace smashpost::media {

/// What a journal's packets depend on.
struct JournalKey {
  std::string input;
  std::string options;
  std::string stream;
};

/// The part of a journal that can be used: whole records, up to a place where no frame is missing.
struct JournalState {
  int64_t bytes = 0;
  int64_t frames = 0;
  int64_t last_frame = INT64_MIN;  ///< Its timestamp.
  bool finished = false;
  std::string problem;  ///< Why no more of it can be used, where that is more than a sudden end.

  /// A missing file has no frames and no problem.
  static JournalState of(const std::string& path, const JournalKey& key);
};

class JournalReader {
 public:
  /// Reads the first line.
  explicit JournalReader(const std::string& path);

  struct Record {
    PacketPtr packet;    ///< Null for the mark of a finished piece.
    bool whole = false;  ///< With this packet, the journal has every frame up to the latest one in it.
    int64_t place = 0;   ///< The packet's bytes start here in the file.
  };
  /// Empty at the end, and at a record that is cut short or damaged.
  std::optional<Record> next();

  std::string first_line;
  int64_t bytes_read = 0;
  bool damaged = false;

 private:
  bool read(std::string& bytes, size_t count);

  platform::File file_;
};

class JournalWriter {
 public:
  /// It goes on after the usable part of the file, which may be none of it.
  JournalWriter(const std::string& path, const JournalKey& key, const JournalState& state);

  /// Call it for each frame as it goes into the encoder.
  void expect(int64_t timestamp) { awaited_.insert(timestamp); }
  /// False when it cannot be written, with the cause in `errno`.
  [[nodiscard]] bool add(const AVPacket& packet);
  /// Adds a packet that no later run will need.
  [[nodiscard]] bool add_unsaved(const AVPacket& packet) { return write(&packet, false); }
  /// Marks a piece as finished.
  [[nodiscard]] bool finish();
  /// The timestamp of the frame that a later run would go on after.
  [[nodiscard]] int64_t saved_until() const { return saved_until_; }

 private:
  bool write(const AVPacket* packet, bool whole);

  platform::File file_;
  std::set<int64_t> awaited_;
  int64_t latest_ = INT64_MIN;
  int64_t saved_until_;
  std::chrono::steady_clock::time_point flushed_ = std::chrono::steady_clock::now();
};

}  // namespace smashpost::media
