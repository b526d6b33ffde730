#include "media/write/held_packets.h"

#include <algorithm>

#include "base/file.h"

namespace smashpost::media {

void HeldPackets::add(const AVPacket& packet) {
  if (!writer_) {
    file_.emplace(output_ + ".tracks", Overwrite(true));
    file_->write("\n");  // This stands for a journal's first line.
    writer_.emplace(file_->working_path(), JournalKey(), JournalState{.bytes = 1});
  }
  if (!writer_->add_unsaved(packet)) throw Error("{}: cannot write: {}", output_, system_error_text());
  ++left_;
  largest_ = std::max(largest_, packet.size);
}

const AVPacket* HeldPackets::next() {
  constexpr int64_t kStep = 1 << 15;
  if (next_ || left_ == 0 || !file_) return next_.get();
  if (!reader_) reader_.emplace(file_->working_path());
  std::optional<JournalReader::Record> record = reader_->next();
  if (!record) throw Error("{}: its hidden files changed while it was being written", output_);
  next_ = std::move(record->packet);
  --left_;
  if (const int64_t read = reader_->bytes_read / kStep * kStep; read > released_) {
    platform::open_file(file_->working_path(), platform::Open::kUpdate).release(released_, read - released_);
    released_ = read;
  }
  return next_.get();
}

}  // namespace smashpost::media
