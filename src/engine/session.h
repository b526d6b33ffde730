#pragma once

#include <optional>
#include <vector>

#include "engine/engine.h"
#include "options/option.h"
#include "platform/process.h"

namespace smashpost {

/// What an instance of the C API holds: an Engine whose options are set by name and may change between frames. The
/// API's three ways to pass frames all go through the engine's send() and receive(). One thread at a time may call it.
class Session {
 public:
  explicit Session(Log log) : log_(std::move(log)) {}

  /// Checks the value at once. An empty `value` puts the default back.
  void set_option(const std::string& name, const std::optional<std::string>& value);
  /// Returns the engine, with every option in effect. If they cannot take effect, the last that could are put back.
  Engine& engine();
  void process(Frame frame, const FrameView& output);
  /// Queues a frame. Both frames stay in use until receive() has returned for it.
  void send(Frame frame, const FrameView& output);
  /// Lets the queued frames out without waiting for more.
  void end();
  /// Finishes the oldest frame. It returns false when there is none, or that one is waiting for later ones.
  bool receive();
  void flush();

  /// Copies a frame for pull().
  void push(Frame frame);
  /// Writes the next frame of the output, and returns its time. It is empty until more frames are pushed.
  std::optional<OutputTime> pull(const FrameView& output);
  /// Returns nothing where frames keep their own times.
  std::optional<Rate> output_rate();
  /// This is empty until the host gives it.
  std::optional<Rate> input_rate;

  /// Says whether this is a child of fork(), and the session was in the middle of work that stayed in the parent.
  [[nodiscard]] bool is_stranded();

  /// These go with the next frame only.
  std::optional<Surface> vectors;
  std::optional<Surface> depth;

 private:
  void check_output(const Frame& frame, const Format& output);
  /// Returns the engine for one of the calls that give one frame for each.
  Engine& engine_without_editing(const Frame& frame, const Format& output);
  void require_none_sent() const;
  /// Says what is done to the frames, if that has changed.
  void announce(Engine& engine);

  Log log_;
  std::shared_ptr<FileCache> files_ = std::make_shared<FileCache>();
  std::shared_ptr<vulkan::SharedDevice> device_ = std::make_shared<vulkan::SharedDevice>(log_);
  int process_ = platform::process_id();
  std::vector<Assignment> wanted_;
  std::vector<Assignment> applied_;
  bool changed_ = true;
  std::optional<Engine> engine_;
  std::string announced_;
  int sent_ = 0;  ///< This many frames have been sent and not received.
  FrameRecycler inputs_;
  FrameRecycler outputs_;
  std::optional<SourceTime> last_pushed_;
  SourceTime first_pushed_;
  bool warned_of_retiming_ = false;
};

}  // namespace smashpost
