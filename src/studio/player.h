#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

#include "base/log.h"
#include "studio/picture.h"

namespace smashpost::studio {

class Projector;
class Speaker;

/// Plays, seeks and renders on a thread of its own. Each call returns at once, and only the latest wish is acted on.
class Player {
 public:
  /// `changed` is called from the player's thread whenever showing() has something new.
  Player(const Log& log, std::function<void()> changed);
  Player(const Player&) = delete;
  Player& operator=(const Player&) = delete;
  ~Player();

  void show(const Scene& scene);
  void seek(double seconds);
  /// Pauses, and moves by that many frames.
  void step(int frames);
  void play(bool playing);
  [[nodiscard]] Showing showing() const;

 private:
  using Clock = std::chrono::steady_clock;
  struct Wishes {
    std::optional<Scene> scene;
    std::optional<double> seek;
    int steps = 0;
    std::optional<bool> play;
    bool quit = false;

    [[nodiscard]] bool any() const { return scene || seek || steps != 0 || play || quit; }
  };

  void wish(const std::function<void(Wishes&)>& change);
  void publish(const std::function<void(Showing&)>& change);
  void work();
  void grant(const Wishes& wishes);
  void move_by(int frames);
  void play_next();
  void render();
  void make_thumbnail();

  std::function<void()> changed_;
  mutable std::mutex mutex_;
  std::condition_variable wished_;
  Wishes wishes_;
  Showing showing_;

  // Only the player's thread uses these.
  std::unique_ptr<Projector> projector_;
  std::unique_ptr<Speaker> speaker_;  ///< It is there while the player plays.
  Scene scene_;
  Clock::time_point origin_;  ///< When the start of the input would have been shown.
  Clock::time_point last_shown_;
  size_t thumbnails_made_ = 0;

  std::thread thread_;
};

}  // namespace smashpost::studio
