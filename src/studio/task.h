#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <future>
#include <stop_token>
#include <string>

namespace smashpost::studio {

/// Slow work on a thread of its own, such as an export or a scan, so that the window stays alive.
class Task {
 public:
  /// What the work is given.
  struct Control {
    std::function<void(double)> advanced;  ///< Takes the share of the work that is done.
    std::stop_token stop;
  };
  /// What the window's thread is to do once the work has succeeded.
  using Sequel = std::function<void()>;

  Task(std::string title, const std::function<Sequel(const Control&)>& work);
  Task(const Task&) = delete;
  Task& operator=(const Task&) = delete;
  /// Cancels the work, and waits for it.
  ~Task() { cancel(); }

  [[nodiscard]] const std::string& title() const { return title_; }
  [[nodiscard]] double fraction() const { return fraction_; }
  /// Negative while it is too early to tell.
  [[nodiscard]] double seconds_left() const;
  void cancel() { stop_.request_stop(); }
  [[nodiscard]] bool has_ended() const;
  /// Once it has ended: returns its sequel, or throws what the work threw. A cancelled task has no sequel.
  Sequel finish();

 private:
  std::string title_;
  std::atomic<double> fraction_ = 0;
  std::stop_source stop_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::future<Sequel> result_;  ///< It comes last, since its thread uses the others.
};

}  // namespace smashpost::studio
