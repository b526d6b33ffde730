#include "studio/actions.h"

#include "base/file.h"
#include "studio/opening.h"
#include "studio/saving.h"

namespace smashpost::studio {
namespace {

void ask_to_open(Session& session) {
  const std::string input = session.project.input_path();
  session.file_request = {"Open a recording, a screenshot, a LUT or a folder",
                          input.empty() ? platform::real_path(".") + "/" : folder_of(input), false,
                          [&session](const std::string& path) { open_files(session, {path}); }};
}

void turn_lut(Project& project, int by) {
  const int count = static_cast<int>(project.luts.size()) + 1;  // Having none is one of the choices.
  project.lut = (project.lut + 1 + by + count) % count - 1;
}

void go_to_match(Session& session, bool next) {
  const double now = session.showing.picture.time;
  std::optional<double> start;
  for (const Match& match : session.project.timeline.value_or(Timeline()).matches) {
    if (next ? !start && match.start > now + 0.01 : match.start < now - 0.5) start = match.start;
  }
  if (start) session.player.seek(*start);
}

}  // namespace

std::string Action::key_name() const {
  return std::string((modifiers & KMOD_CTRL) != 0 ? "Ctrl+" : "") + ((modifiers & KMOD_SHIFT) != 0 ? "Shift+" : "") +
         SDL_GetKeyName(key);
}

std::vector<Action> actions_of(Session& session) {
  using Part = Export::Part;
  Project& project = session.project;
  ViewModes& view = session.view;
  Player& player = session.player;
  const Preview& picture = session.showing.picture;
  const bool shown = picture.after != nullptr;
  const bool moves = shown && picture.length > 0;
  const bool has_matches = moves && project.timeline && !project.timeline->matches.empty();
  const bool has_range = project.range_start >= 0 || project.range_end >= 0;
  const auto toggle = [](bool& mode) { return [&mode] { mode = !mode; }; };
  constexpr int kCtrlShift = KMOD_CTRL | KMOD_SHIFT;
  return {
      {"File", "Open...", SDLK_o, KMOD_CTRL, [&] { ask_to_open(session); }},
      {"File", "Save the look as a LUT...", SDLK_l, KMOD_CTRL, [&] { save_look(session); }},
      {"File", "Save the settings...", SDLK_s, KMOD_CTRL, [&] { save_settings(session); }},
      {"File", "Save the matches...", SDLK_t, KMOD_CTRL, [&] { save_timeline(session); }, has_matches},
      {"File", "Quit", SDLK_q, KMOD_CTRL, [&] { ask_to_close(session); }},
      {"Export", "Everything...", SDLK_e, KMOD_CTRL, [&] { export_part(session, Part::kAll); }, shown},
      {"Export", "This match...", SDLK_m, KMOD_CTRL, [&] { export_part(session, Part::kMatch); }, has_matches},
      {"Export", "The marked range...", SDLK_r, KMOD_CTRL, [&] { export_part(session, Part::kRange); }, has_range},
      {"Export", "This frame...", SDLK_f, KMOD_CTRL, [&] { export_part(session, Part::kStill); }, shown},
      {"Export", "Copy the job as a command", SDLK_c, kCtrlShift, [&] { copy_command(session); }, shown},
      {"Export", "Cancel the export", SDLK_ESCAPE, 0, [&] { session.job->cancel(); }, session.job != nullptr},
      {"View", "Next LUT", SDLK_DOWN, 0, [&] { turn_lut(project, 1); }},
      {"View", "Previous LUT", SDLK_UP, 0, [&] { turn_lut(project, -1); }},
      {"View", "Compare with a wipe", SDLK_w, 0, toggle(view.wipes), shown, view.wipes},
      {"View", "Compare while the key is held", SDLK_c, 0, toggle(view.holds_comparison), shown, view.holds_comparison},
      {"View", "Show what is left untouched", SDLK_m, 0, toggle(view.shows_mask), shown, view.shows_mask},
      {"View", "Draw the game's rectangle", SDLK_g, 0, toggle(view.draws_game), shown, view.draws_game},
      {"View", "Fit the window", SDLK_0, 0, [&] { view.zoom = 0; }, shown},
      {"View", "Actual size", SDLK_1, 0, [&] { view.zoom = 1; }, shown},
      {"View", "Zoom in", SDLK_EQUALS, 0, [&] { view.zoom_steps += 2; }, shown},
      {"View", "Zoom out", SDLK_MINUS, 0, [&] { view.zoom_steps -= 2; }, shown},
      {"Play", "Play or pause", SDLK_SPACE, 0, [&] { player.play(!session.showing.playing); }, moves},
      {"Play", "Next frame", SDLK_RIGHT, 0, [&] { player.step(1); }, moves},
      {"Play", "Previous frame", SDLK_LEFT, 0, [&] { player.step(-1); }, moves},
      {"Play", "Five seconds on", SDLK_RIGHT, KMOD_SHIFT, [&] { player.seek(picture.time + 5); }, moves},
      {"Play", "Five seconds back", SDLK_LEFT, KMOD_SHIFT, [&] { player.seek(picture.time - 5); }, moves},
      {"Play", "Next match", SDLK_PAGEDOWN, 0, [&] { go_to_match(session, true); }, has_matches},
      {"Play", "Previous match", SDLK_PAGEUP, 0, [&] { go_to_match(session, false); }, has_matches},
      {"Play", "Go to the start", SDLK_HOME, 0, [&] { player.seek(0); }, moves},
      {"Play", "Start the range here", SDLK_i, 0, [&] { project.range_start = picture.time; }, moves},
      {"Play", "End the range here", SDLK_o, 0, [&] { project.range_end = picture.time + 0.5 / picture.rate; }, moves},
      {"Play", "Clear the range", SDLK_x, 0, [&] { project.range_start = project.range_end = -1; }, has_range}};
}

void draw_menus(Session& session) {
  if (!ImGui::BeginMenuBar()) return;
  const std::vector<Action> actions = actions_of(session);
  for (const char* menu : {"File", "Export", "View", "Play"}) {
    if (!ImGui::BeginMenu(menu)) continue;
    for (const Action& action : actions) {
      if (action.menu == menu &&
          ImGui::MenuItem(action.label.c_str(), action.key_name().c_str(), action.ticked, action.enabled))
        session.attempt(action.run);
    }
    ImGui::EndMenu();
  }
  ImGui::EndMenuBar();
}

void press_key(Session& session, const SDL_KeyboardEvent& event) {
  const SDL_Keycode key = event.keysym.sym;
  if (event.type == SDL_KEYUP && key == SDLK_c) session.view.holds_comparison = false;
  if (event.type == SDL_KEYUP || ImGui::GetIO().WantTextInput || !session.questions.empty() || session.file_request)
    return;
  if (event.repeat != 0 && key != SDLK_LEFT && key != SDLK_RIGHT) return;
  const int held = event.keysym.mod;
  const int modifiers = ((held & KMOD_CTRL) != 0 ? KMOD_CTRL : 0) | ((held & KMOD_SHIFT) != 0 ? KMOD_SHIFT : 0);
  for (const Action& action : actions_of(session)) {
    if (action.key == key && action.modifiers == modifiers && action.enabled) session.attempt(action.run);
  }
}

void ask_to_close(Session& session) {
  std::string losses;
  if (session.job) losses += session.job->title() + " is still running. ";
  if (session.project.timeline_unsaved) losses += "Your changes to the matches are not saved. ";
  if (session.project.options_unsaved) losses += "Your settings are not saved. ";
  session.is_over = losses.empty();
  if (session.is_over || (!session.questions.empty() && session.questions.front().text.starts_with(losses))) return;
  session.questions.push_front(
      {losses + "Quit anyway?", {{"Quit", [&session] { session.is_over = true; }}, {"Go back", nullptr}}});
}

}  // namespace smashpost::studio
