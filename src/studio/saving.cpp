#include "studio/saving.h"

#include <SDL.h>

#include "base/file.h"
#include "base/output_file.h"
#include "config/config.h"
#include "config/table.h"
#include "jobs/bake_lut.h"
#include "jobs/dropped.h"
#include "jobs/fit_lut.h"
#include "jobs/interrupt.h"
#include "lut/load.h"
#include "lut/save.h"

namespace smashpost::studio {
namespace {

/// The user has agreed to replace the file, but never a recording or a file that the look is made from.
Overwrite guarding(const Project& project) {
  Overwrite overwrite(true, project.inputs);
  Project without_saved = project;
  without_saved.timeline_file.clear();
  for (const std::string& file : files_named_by(without_saved.settings(project.lut))) {
    if (extension_of(file) != ".conf") overwrite.protect(file);
  }
  return overwrite;
}

std::string beside_input(const Project& project, const std::string& ending) {
  const std::string input = project.input_path();
  return input.empty() ? platform::real_path("look" + ending) : folder_of(input) + stem_of(input) + ending;
}

std::string usual_output(const Project& project, bool still) {
  return free_result_name(project.input_path(),
                          project.lut == Project::kNone ? "smashpost" : project.luts[project.lut].path, still);
}

/// A warning from the work says more than this does, so it stays.
void report(Session& session, const std::string& path) {
  const auto [level, text] = session.message();
  session.tell(text.empty() ? Level::kInfo : level, fmt::format("Wrote {}. {}", path, text));
}

void ask_where(Session& session, const std::string& title, const std::string& path,
               const std::function<void(const std::string&)>& write) {
  session.tell(Level::kInfo, "");
  session.file_request = {title, path, true, write};
}

}  // namespace

void export_part(Session& session, Export::Part part) {
  const bool still = part == Export::Part::kStill || session.showing.picture.length == 0;
  const Export offered =
      Export::of(session.project, part, session.showing.sought.value_or(session.showing.picture.time),
                 usual_output(session.project, still));
  ask_where(session, "Export", offered.output, [&session, offered](const std::string& path) {
    guarding(session.project).check(path);
    Export job = offered;
    job.output = path;
    session.start("Exporting " + file_name_of(path), [&session, job](const Task::Control& control) {
      job.run(control, session.log);
      return Task::Sequel([&session, job] { report(session, job.output); });
    });
  });
}

void save_look(Session& session) {
  const Project& project = session.project;
  // Where the HUD and the matches are is no part of a look.
  std::vector<Assignment> look = project.assignments(project.lut);
  std::erase_if(
      look, [](const Assignment& one) { return one.name == "hud" || one.name == "game" || one.name == "timeline"; });
  require_only_colour(look, Log());
  ask_where(session, "Save the look as a LUT", beside_input(project, ".nutexb"),
            [&session, look](const std::string& path) {
              const Settings settings = resolve_settings(look, session.log);
              const Lut3d cube = is_nutexb_name(path)
                                     ? bake_stage_lut(settings, kStageLutSize, session.log)
                                     : bake_display_lut(settings, LutOutput().size_for(path, 65), session.log);
              write_file(path, encode_lut({std::nullopt, cube}, kind_to_save_as(path), path, {}, session.log),
                         guarding(session.project));
              report(session, path);
            });
}

void save_settings(Session& session) {
  ask_where(session, "Save the settings", beside_input(session.project, ".conf"), [&session](const std::string& path) {
    Project lasting = session.project;
    lasting.timeline_file.clear();  // The matches belong to one recording, and the settings to any.
    write_file(path, dump_config(lasting.settings(lasting.lut)), guarding(lasting));
    session.project.options_unsaved = false;
    report(session, path);
  });
}

void save_timeline(Session& session) {
  ask_where(session, "Save the matches", beside_input(session.project, ".json"), [&session](const std::string& path) {
    Project& project = session.project;
    write_file(path, project.timeline.value_or(Timeline()).as_json(), guarding(project));
    if (!project.timeline_file.empty()) project.timeline_file = path;
    project.timeline_unsaved = false;
    report(session, path);
  });
}

void fit_lut(Session& session, const std::string& before, const std::string& after) {
  const auto show = [&session, before](const std::string& path) {
    Project& project = session.project;
    project.lut = project.add_lut(path);
    session.choose_input(static_cast<int>(std::ranges::find(project.inputs, before) - project.inputs.begin()));
    report(session, path);
  };
  ask_where(
      session, "Save the new LUT", folder_of(after) + stem_of(after) + ".nutexb",
      [=, &session](const std::string& path) {
        const Overwrite overwrite(true, session.project.inputs);
        session.start("Making " + file_name_of(path), [=, &session](const Task::Control& control) {
          const Lut3d cube =
              fit_lut_to_edit(before, after, {}, is_nutexb_name(path), LutOutput().size_for(path, 0), session.log);
          throw_if_stopped(control.stop);
          write_file(path, encode_lut({std::nullopt, cube}, kind_to_save_as(path), path, {}, session.log), overwrite);
          return Task::Sequel([=] { show(path); });
        });
      });
}

void copy_command(Session& session) {
  const Project& project = session.project;
  if (!session.has_saved_timeline())
    throw Error("the command needs your edited matches as a file; save them first, from the File menu");
  const std::string line =
      Export::of(project, Export::Part::kRange, 0, usual_output(project, session.showing.picture.length == 0))
          .command_line();
  SDL_SetClipboardText(line.c_str());
  session.tell(Level::kInfo, "Copied: " + line);
}

}  // namespace smashpost::studio
