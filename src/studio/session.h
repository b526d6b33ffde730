#pragma once

#include <deque>
#include <mutex>

#include "base/file_watcher.h"
#include "studio/export.h"
#include "studio/player.h"

namespace smashpost::studio {

/// A choice that the user must make before anything else goes on.
struct Question {
  struct Answer {
    std::string label;
    std::function<void()> act;
  };
  std::string text;
  std::vector<Answer> answers;  ///< Enter picks the first, and Escape the last.
};

/// A file's name that the user must give.
struct FileRequest {
  std::string title;
  std::string path;  ///< What is offered at first.
  bool saves = false;
  std::function<void(const std::string&)> act;
};

/// How the picture is shown.
struct ViewModes {
  bool wipes = false;
  bool holds_comparison = false;
  bool shows_mask = false;
  bool draws_game = false;
  float zoom = 0;        ///< Screen pixels for each of the picture's. 0 fits the picture to the window.
  float zoom_steps = 0;  ///< What the keys have asked for since the last frame.
};

/// The project, the player and the running work, kept in step. The panels draw it and change it.
class Session {
 public:
  /// `wake` is called from any thread when there is something new to draw.
  explicit Session(const std::function<void()>& wake);
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session();

  /// Runs `action`. What it throws becomes the message on show, and nothing else is lost.
  void attempt(const std::function<void()>& action);
  void tell(Level level, const std::string& text);
  [[nodiscard]] std::pair<Level, std::string> message() const;
  /// Ends the work that is done, looks for files that were saved again, and gives the player what has changed. It
  /// returns whether there is anything new to draw.
  bool update();

  /// Starts the one piece of work that writes a file. Another that is still running is an Error.
  void start(const std::string& title, const std::function<Task::Sequel(const Task::Control&)>& work);
  /// Asks first if that would lose edits to the matches.
  void choose_input(int index);
  /// Call it after changing `project.timeline`.
  void note_timeline_edit();
  [[nodiscard]] bool has_saved_timeline() const { return project.timeline_file != scratch_timeline_; }

 private:
  // These come first, since the threads below write to them until they end.
  mutable std::mutex mutex_;
  std::pair<Level, std::string> message_{Level::kInfo, ""};
  std::function<void()> wake_;

 public:
  Log log;
  Project project;
  ViewModes view;
  Player player;
  Showing showing;
  std::deque<Question> questions;
  std::optional<FileRequest> file_request;
  std::unique_ptr<Task> job;
  std::unique_ptr<Task> scan;
  bool is_over = false;

 private:
  void finish(std::unique_ptr<Task>& task);
  void start_scan();
  bool files_were_saved();

  PreviewRequest scene_;
  std::pair<std::string, std::vector<std::string>> scanned_;  ///< The input and the `-game` of the last scan.
  FileWatcher watcher_{{}, FileWatcher::NewFiles::kIgnore};
  std::chrono::steady_clock::time_point last_look_;
  int saves_ = 0;
  std::string scratch_timeline_;
};

}  // namespace smashpost::studio
