#pragma once

#include <atomic>
#include <mutex>
#include <optional>
#include <thread>

#include "frei0r/parameters.h"

namespace smashpost::filters {

/// Whether the host is one of FFmpeg's programs, which give whole frames, in order, from one thread.
bool host_is_ffmpeg();

/// One chain. MLT makes an instance of the plugin for each thread, and those with the same parameters share one of
/// these, with its LUTs and tables. A chain that remembers frames is never shared.
class Engine {
 public:
  struct Key {
    Values values;
    int width = 0;
    int height = 0;
    bool operator==(const Key&) const = default;
  };

  /// Takes over `earlier` if no other instance has it, since a keyframed value changes with every frame. `owner` is the
  /// thread that the host made the instance for. Bad options throw.
  static std::shared_ptr<Engine> find(const Key& key, std::thread::id owner, std::shared_ptr<Engine> earlier);

  void process(const smashpost_frame& input, const smashpost_frame& output);

 private:
  bool follows(double time);

  Instance instance_;
  Key key_;
  std::thread::id owner_;
  bool temporal_ = false;
  std::atomic<bool> scattered_ = false;  ///< Its clip's frames are dealt out among threads.
  std::mutex turn_;
  std::optional<double> last_time_;
  double frame_time_ = 0.1;  ///< The least step so far.
};

}  // namespace smashpost::filters
