#pragma once

#include <deque>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "media/read/decoder.h"
#include "media/read/demuxer.h"

namespace smashpost::media {

/// An input that is being read and decoded. Times are in microseconds on its clock.
struct Decoding {
  Decoding(const std::string& path, const InputOptions& options, int threads, const std::stop_token& stop)
      : demuxer(path, options, stop), decoder(demuxer.video(), demuxer.is_still() ? 1 : threads, demuxer.name()) {}

  Demuxer demuxer;
  Decoder decoder;
  std::deque<PacketPtr> backlog;      ///< These video packets have been read, and not yet decoded.
  int64_t decoded_until = INT64_MIN;  ///< This is the time of the latest frame that has come out.
  int64_t read_until = INT64_MIN;
};

/// What the readers of one file have learnt of it, so that each of the many that a job opens need not start afresh.
/// Without it, a file with no index or with few key frames would be read from its start for every match. Any thread may
/// call it.
class InputCache {
 public:
  struct Facts {
    std::optional<std::vector<int64_t>> first_timestamps;
    std::vector<AVIndexEntry> index;  ///< This is the longest that a demuxer has built for the video.
    std::vector<int64_t> key_times;   ///< These are of every key frame and then of the end, or else there are none.
    bool is_silent = false;           ///< It has been read to its end, and has no sound.

    /// Whether decoding from a key frame may take so long that a decoder is worth keeping.
    [[nodiscard]] bool has_long_runs() const;
    [[nodiscard]] ptrdiff_t key_frames_in(int64_t after, int64_t until) const;
  };

  /// Returns the cache for a file that `options` hold, which first forgets any other file. It is a new one that nobody
  /// shares if they hold none, or if the input is not one file.
  static std::shared_ptr<InputCache> of(const std::string& path, const InputOptions& options);

  /// Calls `use` with the facts, which no other thread has meanwhile.
  template <typename Use>
  auto with_facts(Use use) {
    const std::lock_guard lock(mutex_);
    return use(facts_);
  }

  /// Keeps a decoder that has stopped in mid-stream.
  void park(std::unique_ptr<Decoding> decoding);
  /// Returns one that gets to `start` sooner than a seek does, or null. That counts from the input's start.
  /// `with_packets` wants the other tracks too.
  std::unique_ptr<Decoding> take(int64_t start, bool with_packets);

 private:
  std::mutex mutex_;
  platform::FileInfo file_;
  Facts facts_;
  std::vector<std::unique_ptr<Decoding>> parked_;
};

}  // namespace smashpost::media
