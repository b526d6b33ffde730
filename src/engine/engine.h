#pragma once

#include <stop_token>

#include "engine/edit/editor.h"
#include "engine/render/renderer.h"

namespace smashpost {

/// The three stages in a row: analyse, edit and render. It has the same three calls as each of them, which
/// engine/stage.h describes. It owns a job's executor, and one thread at a time may call it.
class Engine {
 public:
  /// Where the edited frames go.
  struct Output {
    Format format;
    /// Gives the pixels that a frame is to be drawn into, or nothing to drop the frame.
    std::function<std::optional<Surface>(const Frame&)> surface_for;
    std::stop_token stop;  ///< Once this is set, no more frames are made.
  };

  /// Reads every file that the settings name. With no `device`, it opens its own if it needs one.
  Engine(const Settings& settings, const Log& log, std::shared_ptr<vulkan::SharedDevice> device = nullptr,
         std::shared_ptr<FileCache> files = std::make_shared<FileCache>());

  /// A frame that already has its `result` is not edited, and so must have its `time` too.
  void send(const SharedFrame& frame);
  /// Frames that are still to be edited need an `output`.
  SharedFrame receive(Urgency urgency, const Output& output = {});
  void flush();
  /// Draws one frame into `result`, from itself and the past. The engine must hold no frames.
  void render_now(Frame frame, const FrameView& result);
  /// Returns which part of a frame would be graded. Drawing a frame does this too, and either counts it as seen.
  screen::View view_of(Frame frame, const Format& output);
  [[nodiscard]] bool holds_frames() const {
    return analyser_.holds_frames() || editor_.holds_frames() || renderer_.holds_frames();
  }

  /// Takes new settings for the frames from now on, and keeps the history where they allow. If it throws, the old ones
  /// stay.
  void change(Settings settings);

  /// Whether it is still to learn if HDR frames such as these hold an SDR picture. Unless it is told, it judges that by
  /// the first of them.
  [[nodiscard]] bool wants_sdr_white(const Format& input) const;
  void set_sdr_white(std::optional<float> nits);

  /// Says how the frames will come, for `-backend auto` to choose by. Call it before the first plan is made.
  void expect(trial::Feed feed) { context_.chooser->feed = feed; }

  [[nodiscard]] const Planner& planner() const { return *context_.planner; }
  [[nodiscard]] const RetimeSettings& retiming() const { return context_.retiming(); }
  [[nodiscard]] const Executor& executor() const { return context_.executor; }
  /// A frame in this memory, whether it is sent or drawn into, goes to and from a GPU with no copy.
  [[nodiscard]] std::shared_ptr<const MappedMemory> mapped_memory() const { return context_.mapped; }
  // A job uses these to give each stage what it has learnt of the input ahead of time.
  Analyser& analyser() { return analyser_; }
  Editor& editor() { return editor_; }
  Renderer& renderer() { return renderer_; }

 private:
  void pass_to_editor();
  void pass_end_to_renderer();

  std::shared_ptr<FileCache> files_;
  StageContext context_;
  Analyser analyser_{context_};
  Editor editor_{context_, analyser_};
  Renderer renderer_{context_, analyser_};
  std::optional<float> sdr_white_;
  bool sdr_white_is_set_ = false;
  bool ending_ = false;  ///< The stream has ended, and the renderer is still to be told.
};

}  // namespace smashpost
