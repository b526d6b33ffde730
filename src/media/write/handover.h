#pragma once

#include <cstdint>
#include <deque>
#include <string>

#include "platform/files.h"

namespace smashpost::media {

/// Gives a journal's room back to the disk while the output is written from it, so that the video is never there twice.
///
/// Before any bytes are released, a list beside the output says where in the unfinished output they now lie, and holds
/// the few that lie nowhere in it. So if the job is stopped now, take_back() can make the journals whole again.
///
/// The list is a row of entries. Each is an Entry in the machine's byte order, the journal's name, its Moves, the other
/// bytes, and an XXH3 checksum of all that.
class Handover {
 public:
  /// `output` is the output's name, and `part` the unfinished file. Nothing in that from byte `start` on may change
  /// once it is written. `total` is the bytes of all the journals.
  Handover(const std::string& output, const std::string& part, int64_t start, int64_t total);

  /// Says that the next packets come from this journal. What is still to be released of the last one stays.
  void start_journal(const std::string& path);
  /// Says that the packet which lies here in the journal has gone to the muxer.
  void note(int64_t place, int size) { packets_.push_back({place, size}); }
  /// Whether an output of this many bytes has enough new ones for release().
  [[nodiscard]] bool is_due(int64_t output_bytes) const { return output_bytes - looked_at_ >= step_; }
  /// Releases the packets that the output holds. All that the muxer has written must have been flushed.
  void release(int64_t output_bytes);

  /// Removes the list, once the output has its name.
  static void forget(const std::string& output);
  /// Undoes what a job that was stopped had handed over, unless that job is still running.
  static void take_back(const std::string& output);

 private:
  struct Extent {
    int64_t place;
    int size;
  };

  std::string list_path_;
  std::string journal_path_;
  platform::File list_;
  platform::File part_;
  platform::File journal_;
  std::deque<Extent> packets_;
  int64_t released_ = 0;  ///< The journal is released up to here.
  int64_t matched_;       ///< The last of those packets ends here in the output.
  int64_t looked_at_;
  int64_t step_;
  bool flushes_;
};

}  // namespace smashpost::media
