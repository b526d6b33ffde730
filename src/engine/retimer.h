#pragma once

#include <deque>
#include <functional>

#include "config/retime_settings.h"
#include "engine/input.h"

namespace smashpost {

/// Gives frames at the constant rate of `-r`, by repeating and dropping them. With no such rate, it gives each frame as
/// it came.
class Retimer {
 public:
  /// Says what is scene in a frame of the source. It is called at most once for each, in order.
  using Look = std::function<screen::View(const Input&)>;

  explicit Retimer(const RetimeSettings& settings) : settings_(settings) {}

  /// The frames that are waiting are retimed by the new settings.
  void change(const RetimeSettings& settings);
  [[nodiscard]] const RetimeSettings& settings() const { return settings_; }
  /// The output's frames are at `seconds` plus whole steps of its rate. Without this, they are counted from 0.
  void set_origin(double seconds) { origin_ = seconds; }

  /// Take every frame that pull() has before pushing again. Each must have an owner.
  void push(Input input);
  /// Lets the last frame out. More may follow.
  void end() { ended_ = true; }
  /// Empty until another frame is pushed.
  std::optional<Input> pull(const Look& look);

 private:
  /// When the oldest frame gives way to the next. Empty while that is not known.
  [[nodiscard]] std::optional<double> end_of_oldest() const;
  [[nodiscard]] int64_t slot_at(double time) const;

  RetimeSettings settings_;
  double origin_ = 0;
  double rate_ = 0;  ///< Of the output.
  std::deque<Input> waiting_;
  bool ended_ = false;
  std::optional<int64_t> next_slot_;
  double last_length_ = 0;            ///< Of the last frame that was used up.
  std::optional<double> last_shown_;  ///< The source's time of the last picture that was given.
};

}  // namespace smashpost
