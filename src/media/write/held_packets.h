#pragma once

#include <optional>
#include <string>

#include "base/output_file.h"
#include "media/write/journal.h"

namespace smashpost::media {

/// A queue of packets in a hidden file beside an output. All are added before the first is taken, and the file gives
/// its room back as they go.
class HeldPackets {
 public:
  explicit HeldPackets(std::string output) : output_(std::move(output)) {}

  void add(const AVPacket& packet);
  /// Returns the bytes of the largest so far.
  [[nodiscard]] int largest() const { return largest_; }
  /// Returns what take() will, or null at the end.
  const AVPacket* next();
  PacketPtr take() { return std::move(next_); }

 private:
  std::string output_;
  std::optional<OutputFile> file_;  ///< It is never given its name, and so is removed however the job ends.
  std::optional<JournalWriter> writer_;
  std::optional<JournalReader> reader_;
  PacketPtr next_;
  int64_t left_ = 0;
  int64_t released_ = 0;
  int largest_ = 0;
};

}  // namespace smashpost::media
