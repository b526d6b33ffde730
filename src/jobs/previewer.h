#pragma once

#include <optional>

#include "engine/engine.h"
#include "jobs/footage.h"
#include "studio/picture.h"

namespace smashpost::studio {

/// Holds one frame of an input, and takes it through the engine as a scene asks. One thread at a time may call it.
class Projector {
 public:
  explicit Projector(Log log) : log_(std::move(log)) {}

  /// If this throws, the last good look stays.
  void set_scene(const Scene& scene);
  [[nodiscard]] bool has_frame() const { return frame_ != nullptr; }
  void seek(double seconds);
  /// Moves on by a frame, or returns false at the end.
  bool advance();
  [[nodiscard]] double time() const { return seconds_of(frame_->source_time); }
  [[nodiscard]] double rate() const { return av_q2d(footage_->reader().rate()); }
  [[nodiscard]] double length() const { return length_; }
  /// What the file's own clock reads at the frame.
  [[nodiscard]] double timestamp() const;

  Picture render(bool with_before);
  /// A small picture of the frame with that one LUT.
  Pixels thumbnail(const Assignment& lut);

 private:
  /// One way to show the frames.
  struct Chain {
    std::optional<Engine> engine;
    std::optional<std::pair<ScreenSettings, std::optional<Timeline>>> surveyed_for;
  };

  void set_look(Chain& chain, const std::vector<Assignment>& look);
  Pixels run(Engine& engine, Size size);

  Log log_;
  std::shared_ptr<FileCache> files_ = std::make_shared<FileCache>();
  std::shared_ptr<vulkan::SharedDevice> device_ = std::make_shared<vulkan::SharedDevice>(log_);
  Scene scene_;
  Settings side_files_;  ///< The settings that the footage was opened with, for its depth and its motion vectors.
  std::unique_ptr<Footage> footage_;
  SharedFrame frame_;
  double length_ = 0;
  Chain look_;
  Chain compared_;
  Pixels small_;  ///< The frame at the size of a thumbnail, once one has been asked for.
  std::vector<Pixels> spares_;
};

}  // namespace smashpost::studio
