#pragma once

#include <optional>

#include "engine/engine.h"
#include "frame/frame_recycler.h"
#include "jobs/footage.h"
#include "media/read/sound_reader.h"

namespace smashpost {

/// Each pixel has four bytes: blue, green, red and one that is unused. Any thread may read them.
using PreviewPixels = std::shared_ptr<const OwnedFrame>;

/// What a window wants to show.
struct PreviewRequest {
  std::string input;
  std::vector<Assignment> look;
  std::vector<Assignment> compared;    ///< The look to compare with. It is empty for the original.
  std::vector<Assignment> thumbnails;  ///< There is one for each LUT.
  std::optional<Timeline> scanned;
  bool compares = false;  ///< It is set when `Preview::before` is needed during play too.
  bool shows_mask = false;
  int saves = 0;  ///< It goes up whenever a file that it names is saved again.

  bool operator==(const PreviewRequest&) const = default;
};

/// What the window gets for one frame.
struct Preview {
  PreviewPixels before;  ///< It may be null during play.
  PreviewPixels after;
  PreviewPixels masked;  ///< `after`, with what is left untouched tinted. It is null unless the request asks for it.
  Size input_size;
  double time = 0;
  double length = 0;  ///< This is the input's length in seconds, or 0 for a screenshot.
  double rate = 60;
};

/// Holds one frame of an input, and takes it through the engine as a request asks. One thread at a time may call it.
class Previewer {
 public:
  explicit Previewer(Log log) : log_(std::move(log)) {}

  /// Throws unless the file has a frame that can be shown.
  static void check(const std::string& path) { media::VideoReader(path, {}, Log()).next_frame(); }
  /// If this throws, the last good look stays.
  void set_request(const PreviewRequest& request);
  [[nodiscard]] bool has_frame() const { return frame_ != nullptr; }
  void seek(double seconds);
  /// Moves on by a frame, or returns false at the end.
  bool advance();
  [[nodiscard]] double time() const { return seconds_of(frame_->source_time); }
  [[nodiscard]] double rate() const { return av_q2d(footage_->reader().rate()); }
  [[nodiscard]] double length() const { return length_; }
  /// Returns the sound from this frame on, or null if the input has none that can be played.
  [[nodiscard]] std::unique_ptr<media::SoundReader> open_sound() const;

  Preview render(bool with_before);
  /// Returns a small picture of the frame with that one LUT.
  PreviewPixels thumbnail(const Assignment& lut);

 private:
  /// One way to show the frames.
  struct Chain {
    std::optional<Engine> engine;
    std::optional<std::pair<ScreenSettings, std::optional<Timeline>>> surveyed_for;
    std::optional<Match> overlay_for;  ///< The match whose overlay its survey has.
    FrameRecycler pictures;
  };

  void set_look(Chain& chain, const std::vector<Assignment>& look);
  void survey(Chain& chain);
  [[nodiscard]] std::optional<Match> match_on_show(const Chain& chain) const;
  PreviewPixels run(Chain& chain);

  Log log_;
  std::shared_ptr<FileCache> files_ = std::make_shared<FileCache>();
  std::shared_ptr<vulkan::SharedDevice> device_ = std::make_shared<vulkan::SharedDevice>(log_);
  PreviewRequest request_;
  Settings side_files_;  ///< The settings that the footage was opened with, for its depth and its motion vectors.
  std::unique_ptr<Footage> footage_;
  SharedFrame frame_;
  double length_ = 0;
  std::optional<float> sdr_white_;
  std::vector<screen::TimedOverlay> overlays_;  ///< These are of the matches that have been on show.
  std::optional<Rectangle> overlays_game_;      ///< They were found with this `-game`.
  Chain look_;
  Chain compared_;
  PreviewPixels small_;  ///< The frame at the size of a thumbnail, once one has been asked for.
};

}  // namespace smashpost
