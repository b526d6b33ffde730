#include "studio/session.h"

#include <random>

#include "base/file.h"
#include "base/output_file.h"
#include "config/table.h"
#include "jobs/matches.h"

namespace smashpost::studio {

Session::Session(const std::function<void()>& wake)
    : wake_(wake),
      log([this](Level level, const std::string& line) {
        if (level <= Level::kWarning) tell(level, line);
      }),
      player(log, wake),
      scratch_timeline_(join_path(platform::plain_temp_folder(),
                                  fmt::format("smashpost-studio-{:08x}.json", std::random_device()()))) {}

Session::~Session() {
  job.reset();
  platform::remove_path(scratch_timeline_);
}

void Session::attempt(const std::function<void()>& action) {
  try {
    action();
  } catch (const std::exception& error) {
    tell(Level::kError, error.what());
  }
}

void Session::tell(Level level, const std::string& text) {
  const std::lock_guard lock(mutex_);
  message_ = {level, text};
  wake_();
}

std::pair<Level, std::string> Session::message() const {
  if (!showing.problem.empty()) return {Level::kError, showing.problem};
  const std::lock_guard lock(mutex_);
  return message_;
}

void Session::start(const std::string& title, const std::function<Task::Sequel(const Task::Control&)>& work) {
  if (job) throw Error("{} is still running; wait for it, or cancel it first", job->title());
  tell(Level::kInfo, "");
  job = std::make_unique<Task>(title, work);
}

void Session::choose_input(int index) {
  if (!project.timeline_unsaved || index == project.input) return project.choose_input(index);
  questions.push_back({"Your changes to this recording's matches are not saved. Leave it, and lose them?",
                       {{"Leave it", [this, index] { project.choose_input(index); }}, {"Stay", nullptr}}});
}

void Session::note_timeline_edit() {
  write_file(scratch_timeline_, project.timeline.value_or(Timeline()).as_json(), Overwrite(true));
  project.timeline_file = scratch_timeline_;
  project.timeline_unsaved = true;
  ++saves_;
}

void Session::finish(std::unique_ptr<Task>& task) {
  if (!task || !task->has_ended()) return;
  const std::unique_ptr<Task> ended = std::move(task);
  attempt([&] {
    const Task::Sequel sequel = ended->finish();
    sequel ? sequel() : tell(Level::kInfo, ended->title() + " was cancelled.");
  });
}

void Session::start_scan() {
  const auto game = project.options.find("game");
  const decltype(scanned_) wanted{project.input_path(),
                                  game != project.options.end() ? game->second : std::vector<std::string>()};
  if (std::exchange(scanned_, wanted) == wanted) return;
  scan.reset();
  if (wanted.first.empty() || !project.timeline_file.empty()) return;
  std::vector<Assignment> options;
  for (const std::string& area : wanted.second) options.push_back({"game", area});
  scan = std::make_unique<Task>("Finding the matches",
                                [this, options, input = wanted.first](const Task::Control& control) {
                                  const Recipe recipe = make_recipe({.stop = control.stop}, options, Log());
                                  Timeline found = all_matches(input, recipe, control.advanced);
                                  name_stages(input, recipe, found);
                                  return Task::Sequel([this, found, input] {
                                    if (input != project.input_path() || !project.timeline_file.empty()) return;
                                    project.timeline = found;
                                    // The view moves to play only if the user has not moved it.
                                    const std::optional<double> play = found.first_play();
                                    if (play && !showing.playing && showing.picture.time < 1 / showing.picture.rate)
                                      player.seek(*play);
                                  });
                                });
}

bool Session::files_were_saved() {
  const auto now = std::chrono::steady_clock::now();
  if (now < last_look_ + std::chrono::milliseconds(200)) return false;
  last_look_ = now;
  std::vector<std::string> files;
  try {
    files = files_named_by(project.settings(project.lut));
  } catch (const Error&) {
    files = project.options.contains("config") ? project.options.at("config") : files;  // The player reports it.
  }
  for (const LutFile& lut : project.luts) files.push_back(lut.path);
  return !watcher_.poll(files).empty();
}

bool Session::update() {
  const bool was_busy = job || scan;
  finish(job);
  finish(scan);
  start_scan();
  if (files_were_saved()) ++saves_;
  PreviewRequest scene{project.input_path(), project.assignments(project.lut)};
  if (project.compared_lut != Project::kNone) scene.compared = project.assignments(project.compared_lut);
  for (const LutFile& lut : project.luts) scene.thumbnails.push_back({lut.option, lut.path});
  scene.scanned = project.timeline;
  scene.compares = view.wipes || view.holds_comparison;
  scene.shows_mask = view.shows_mask;
  scene.saves = saves_;
  if (scene != scene_) player.show(scene_ = scene);
  showing = player.showing();
  return was_busy;
}

}  // namespace smashpost::studio
