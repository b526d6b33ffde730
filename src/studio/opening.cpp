#include "studio/opening.h"

#include <SDL.h>

#include "base/file.h"
#include "jobs/batch/inputs.h"
#include "jobs/dropped.h"
#include "lut/load.h"
#include "studio/saving.h"

namespace smashpost::studio {
namespace {

void open_lut(Session& session, const std::string& path, bool chosen) {
  const bool unsure = load_lut(path, {}, session.log).may_be_stage_lut;
  Project& project = session.project;
  const size_t count = project.luts.size();
  const int index = project.add_lut(path);
  if (chosen || project.lut == Project::kNone) project.lut = index;
  if (!unsure || project.luts.size() == count) return;
  project.luts[index].option = "display-lut";
  session.questions.push_back(
      {file_name_of(path) +
           " may be either of two kinds of LUT. A stage LUT is the game's own kind, as exported from a "
           ".nutexb. A display LUT is a look for a finished picture, as made in an image editor.",
       {{"It is a stage LUT", [&project, index] { project.luts[index].option = "stage-lut"; }},
        {"It is a display LUT", nullptr}}});
}

void offer_fit(Session& session) {
  std::vector<std::string> stills = session.project.inputs;
  std::erase_if(stills, [](const std::string& path) { return !batch::has_wanted_extension(path, true); });
  if (stills.size() != 2) return;
  const auto answer = [&](const std::string& before, const std::string& after) -> Question::Answer {
    return {file_name_of(after) + " is the edit", [&session, before, after] { fit_lut(session, before, after); }};
  };
  // An edit is usually the newer file, so that reading comes first.
  const auto saved = [](const std::string& path) {
    return platform::info_of(path).value_or(platform::FileInfo()).changed;
  };
  if (saved(stills[0]) > saved(stills[1])) std::swap(stills[0], stills[1]);
  session.questions.push_back(
      {"If one of these screenshots is an edited copy of the other, smashpost can make the stage LUT that gives the "
       "game that look.",
       {answer(stills[0], stills[1]), answer(stills[1], stills[0]), {"Just open them", nullptr}}});
}

void open_timeline(Session& session, const std::string& path) {
  Project& project = session.project;
  if (project.input == Project::kNone) throw Error("{}: open the recording that this timeline is for first", path);
  project.timeline = Timeline::load(path);
  project.timeline_file = path;
  project.timeline_unsaved = false;
}

}  // namespace

void open_files(Session& session, const std::vector<std::string>& paths) {
  Project& project = session.project;
  session.tell(Level::kInfo, "");
  std::vector<std::string> pictures;
  std::vector<std::string> timelines;
  for (const std::string& name : paths) {
    const std::string path = platform::real_path(name);
    if (extension_of(path) == ".conf") {
      project.options["config"] = {path};
    } else {
      (extension_of(path) == ".json" ? timelines : pictures).push_back(path);
    }
  }
  Dropped dropped;
  session.attempt([&] { dropped = sort_dropped(pictures, session.log); });
  for (const std::string& lut : dropped.luts) session.attempt([&] { open_lut(session, lut, lut == dropped.luts[0]); });
  const size_t known = project.inputs.size();
  bool shown = false;
  for (const std::string& input : dropped.inputs) {
    session.attempt([&] {
      // Only the file that is to be shown is tried at once, so that a large folder opens quickly.
      if (!shown) Previewer::check(input);
      const auto index = std::ranges::find(project.inputs, input) - project.inputs.begin();
      if (index == std::ssize(project.inputs)) project.inputs.push_back(input);
      if (!std::exchange(shown, true)) session.choose_input(static_cast<int>(index));
    });
  }
  for (const std::string& timeline : timelines) session.attempt([&] { open_timeline(session, timeline); });
  if (project.inputs.size() > known && batch::has_wanted_extension(project.inputs.back(), true)) offer_fit(session);
}

std::string sample_luts_folder() {
  const std::unique_ptr<char, decltype(&SDL_free)> program(SDL_GetBasePath(), SDL_free);
  for (const char* place : {"luts", "../share/smashpost/luts", "../samples/luts"}) {
    std::string folder = join_path(program ? program.get() : "", place);
    if (is_folder(folder)) return folder;
  }
  return "";
}

}  // namespace smashpost::studio
