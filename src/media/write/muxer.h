#pragma once

#include <optional>
#include <vector>

#include "base/output_file.h"
#include "media/write/held_packets.h"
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
  /// Call it once the streams are added. With `holds`, the packets of write() wait in a hidden file, so that the
  /// output takes no room until start_releasing().
  void start(const PassedOptions& passed, bool holds);
  /// `packet` has timestamps in `time_base`, and is used up.
  void write(AVPacket& packet, AVRational time_base, const AVStream& stream);
  /// Ends the holding, and writes the header. No more than `packets` packets may still come to write(). It returns
  /// whether every byte from now on stays where it is written.
  bool start_releasing(int64_t packets);
  /// Writes the packets that are held, up to this time in seconds.
  void release_until(double time);
  /// Hands all that has been muxed to the system, and returns the file's size.
  int64_t flush();
  [[nodiscard]] int64_t bytes_so_far() const { return context_->pb != nullptr ? avio_tell(context_->pb) : 0; }
  [[nodiscard]] const std::string& working_path() const { return file_.value().working_path(); }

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

  /// `packet` is on its stream's clock.
  void mux(AVPacket& packet);
  void write_header();

  std::string name_;
  std::string failure_;
  bool mp4_family_;
  std::optional<OutputFile> file_;
  std::unique_ptr<AVFormatContext, Close> context_;
  bool has_own_flags_ = false;  ///< The user has chosen the layout of an MP4.
  bool has_header_ = false;
  AVStream* unconfigured_ = nullptr;  ///< This video stream's encoder gives its header only with its first packet.
  std::vector<PacketPtr> early_;      ///< These have come before that packet.
  bool holds_ = false;
  std::optional<HeldPackets> held_;
  std::vector<int64_t> last_times_;
  std::vector<Tally> tallies_;
};

}  // namespace smashpost::media
