#pragma once

#include <optional>
#include <vector>

#include "engine/processor.h"
#include "options/option.h"

namespace smashpost {

/// A Processor whose options are set by name and may change between frames: what the C API holds.
class Session {
 public:
  explicit Session(Log log) : log_(std::move(log)) {}

  /// Checks the value at once. An empty `value` puts the default back.
  void set_option(const std::string& name, const std::optional<std::string>& value);
  /// The processor, with every option in effect. If they cannot take effect, the last that could are put back.
  Processor& processor();
  void process(Input input, const Frame& output);
  /// Queues a frame. Both frames stay in use until receive() has returned for it.
  void send(const Input& input, const Frame& output);
  /// Lets the queued frames out without waiting for more.
  void end() { to_drain_ = queued_; }
  /// Finishes the oldest frame. False when there is none, or it is waiting for later ones.
  bool receive();
  void flush();

  /// For the next frame only.
  std::optional<Frame> vectors;
  std::optional<Frame> depth;

 private:
  /// Checks the frames.
  Processor& processor_for(const Input& input, const Frame& output);
  /// Says what is done to the frames, if that has changed.
  void announce(const Processor& engine);

  Log log_;
  std::shared_ptr<FileCache> files_ = std::make_shared<FileCache>();
  std::vector<Assignment> wanted_;
  std::vector<Assignment> applied_;
  bool changed_ = true;
  std::optional<Processor> processor_;
  std::string announced_;
  int queued_ = 0;
  int to_drain_ = 0;
  std::optional<OwnedFrame> copy_;  ///< Of an input that is also the output.
};

}  // namespace smashpost
