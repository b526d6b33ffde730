#pragma once

#include <condition_variable>
#include <mutex>
#include <optional>
#include <thread>

#include "obs/look.h"

namespace smashpost::filters {

/// Does all that touches a file, on a thread of its own. No call waits for it.
class Baker {
 public:
  /// What has happened since the last time that it was asked.
  struct News {
    std::optional<Look> look;
    std::optional<std::string> problem;  ///< Empty once all is well again.
    std::optional<std::string> stepped_to;
  };

  Baker() : thread_([this] { run(); }) {}
  Baker(const Baker&) = delete;
  Baker& operator=(const Baker&) = delete;
  ~Baker();

  /// It is baked again whenever one of its files changes.
  void ask(Request request);
  /// Finds the LUT that is `steps` on from the request's, in its folder.
  void step(int steps);
  News take_news();

 private:
  void run();

  std::mutex mutex_;
  std::condition_variable wake_;
  Request request_;
  bool asked_ = false;
  int steps_ = 0;
  bool stopping_ = false;
  News news_;
  std::thread thread_;  ///< Last, so that it starts when the rest is ready.
};

}  // namespace smashpost::filters
