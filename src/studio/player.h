#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

#include <map>
#include "base/log.h"
#include "jobs/previewer.h"

namespace smashpost::studio {

class Speaker;

/// What the player has for the window.
struct Showing {
  Preview picture;
  std::map<std::string, PreviewPixels> thumbnails;  ///< By the LUT's path.
  std::string problem;                              ///< Why the picture is not the one that the scene asks for.
  bool playing = false;
  std::optional<double> sought;  ///< Where a seek is going whose picture has not come yet.
};

/// Plays, seeks and renders on a thread of its own. Each call returns at once, and only the latest command is acted on.
class Player {
 public:
  /// `changed` is called from the player's thread whenever showing() has something new.
  Player(const Log& log, std::function<void()> changed);
  Player(const Player&) = delete;
  Player& operator=(const Player&) = delete;
  ~Player();

  void show(const PreviewRequest& scene);
  void seek(double seconds);
  /// Pauses, and moves by that many frames.
  void step(int frames);
  void play(bool playing);
  [[nodiscard]] Showing showing() const;

 private:
  using Clock = std::chrono::steady_clock;
  struct Commands {
    std::optional<PreviewRequest> scene;
    std::optional<double> seek;
    int steps = 0;
    std::optional<bool> play;
    bool quit = false;

    [[nodiscard]] bool any() const { return scene || seek || steps != 0 || play || quit; }
  };

  void command(const std::function<void(Commands&)>& change);
  void publish(const std::function<void(Showing&)>& change);
  void work();
  void carry_out(const Commands& commands);
  void move_by(int frames);
  void play_next();
  void render();
  void make_thumbnail();

  std::function<void()> changed_;
  mutable std::mutex mutex_;
  std::condition_variable commanded_;
  Commands commands_;
  Showing showing_;

  // Only the player's thread uses these.
  Previewer previewer_;
  std::unique_ptr<Speaker> speaker_;  ///< It is there while the player plays.
  PreviewRequest scene_;
  Clock::time_point origin_;  ///< When the start of the input would have been shown.
  Clock::time_point last_shown_;
  size_t thumbnails_made_ = 0;

  std::thread thread_;
};

}  // namespace smashpost::studio
