#pragma once

#include <optional>
#include <vector>

#include "base/output_file.h"
#include "media/write/target.h"

namespace smashpost::media {

/// A count of packets, and of the seconds that they last.
struct Tally {
  int64_t packets = 0;
  double seconds = 0;

  void add(const AVPacket& packet, AVRational time_base) {
    ++packets;
    seconds += static_cast<double>(packet.duration) * av_q2d(time_base);
  }
};

/// A container file being written. It gets its name in commit().
class Muxer {
 public:
  Muxer(const Target& target, const Overwrite& overwrite);

  [[nodiscard]] AVFormatContext& context() const { return *context_; }
  AVStream& add_stream();
  /// Call it once the streams are added.
  void start(const PassedOptions& passed);
  /// `packet` has timestamps in `time_base`, and is used up.
  void write(AVPacket& packet, AVRational time_base, const AVStream& stream);
  [[nodiscard]] const Tally& tally(int stream) const { return tallies_.at(stream); }
  /// Whether it writes a file that gets its name at the end, and not a pipe or a device.
  [[nodiscard]] bool writes_file() const { return file_ && file_->working_path().ends_with(OutputFile::kPartSuffix); }
  /// Returns where the file waits for its name.
  std::string complete();
  void commit();

 private:
  struct Close {
    void operator()(AVFormatContext* context) const;
  };

  std::string failure_;
  bool mp4_family_;
  std::optional<OutputFile> file_;
  std::unique_ptr<AVFormatContext, Close> context_;
  std::vector<int64_t> last_times_;
  std::vector<Tally> tallies_;
};

}  // namespace smashpost::media
