#pragma once

#include <optional>
#include <vector>

#include "engine/processor.h"
#include "options/option.h"
#include "platform/process.h"

namespace smashpost {

/// A Processor whose options are set by name and may change between frames: what the C API holds.
class Session {
 public:
  explicit Session(Log log) : log_(std::move(log)) {}

  /// Checks the value at once. An empty `value` puts the default back.
  void set_option(const std::string& name, const std::optional<std::string>& value);
  /// The processor, with every option in effect. If they cannot take effect, the last that could are put back.
  Processor& processor();
  void process(Input input, const FrameView& output);
  /// Queues a frame. Both frames stay in use until receive() has returned for it.
  void send(const Input& input, const FrameView& output);
  /// Lets the queued frames out without waiting for more.
  void end() { to_drain_ = queued_; }
  /// Finishes the oldest frame. False when there is none, or it is waiting for later ones.
  bool receive();
  void flush();

  /// Copies a frame for pull().
  void push(const Input& input);
  void end_pushing();
  /// Writes the next frame of the output, and returns its time. It is empty until more frames are pushed.
  std::optional<double> pull(const FrameView& output);
  /// Empty where frames keep their own times.
  std::optional<Rate> output_rate();
  /// Empty until the host gives it.
  std::optional<Rate> input_rate;

  /// Whether this is a child of fork(), and the session was in the middle of work that stayed in the parent.
  [[nodiscard]] bool is_stranded();

  /// For the next frame only.
  std::optional<FrameView> vectors;
  std::optional<FrameView> depth;

 private:
  /// Checks the frames.
  Processor& processor_for(const Input& input, const FrameView& output);
  /// For the calls that give one frame for each.
  void warn_of_retiming(const Processor& engine);
  /// Says what is done to the frames, if that has changed.
  void announce(const Processor& engine);

  Log log_;
  std::shared_ptr<FileCache> files_ = std::make_shared<FileCache>();
  std::shared_ptr<vulkan::SharedDevice> device_ = std::make_shared<vulkan::SharedDevice>(log_);
  int process_ = platform::process_id();
  std::vector<Assignment> wanted_;
  std::vector<Assignment> applied_;
  bool changed_ = true;
  /// An output that pull() has submitted and not yet given.
  struct Pulled {
    Input input;
    std::shared_ptr<const OwnedFrame> output;
  };
  std::deque<Pulled> pulled_;  ///< Outlives the processor, which uses these frames.
  std::optional<Processor> processor_;
  std::string announced_;
  int queued_ = 0;
  int to_drain_ = 0;
  FrameRecycler inputs_;
  FrameRecycler outputs_;
  std::optional<double> last_pushed_;  ///< Its time.
  bool pushing_ended_ = false;
  bool warned_of_retiming_ = false;
};

}  // namespace smashpost
