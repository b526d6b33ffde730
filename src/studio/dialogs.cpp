#include "studio/dialogs.h"

#include "base/file.h"
#include "studio/input.h"

namespace smashpost::studio {
namespace {

bool begin_dialog(const char* name, float width) {
  if (!ImGui::IsPopupOpen(name)) ImGui::OpenPopup(name);
  const ImVec2 screen = ImGui::GetIO().DisplaySize;
  ImGui::SetNextWindowPos({screen.x / 2, screen.y / 2}, ImGuiCond_Always, {0.5F, 0.5F});
  ImGui::SetNextWindowSize({std::min(width, screen.x), 0});
  return ImGui::BeginPopupModal(name, nullptr, ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove);
}

void draw_question(Session& session, Window& window) {
  if (!begin_dialog("question", em(36))) return;
  const Question question = session.questions.front();
  ImGui::TextWrapped("%s", window.readable(question.text).c_str());
  ImGui::Spacing();
  // The key that brought the question up must not also answer it.
  const bool takes_keys = !ImGui::IsWindowAppearing();
  for (const Question::Answer& answer : question.answers) {
    const bool first = &answer == &question.answers.front();
    const bool last = &answer == &question.answers.back();
    const std::string label = window.readable(answer.label) + (first ? "  (Enter)" : last ? "  (Esc)" : "");
    if (!ImGui::Button(label.c_str(), {-1, 0}) &&
        !(takes_keys && ((first && pressed(ImGuiKey_Enter)) || (last && pressed(ImGuiKey_Escape)))))
      continue;
    session.questions.pop_front();
    ImGui::CloseCurrentPopup();
    if (answer.act) session.attempt(answer.act);
    break;
  }
  ImGui::EndPopup();
}

void accept(Session& session, const FileRequest& request) {
  const auto act = [act = request.act, path = platform::real_path(request.path)] { act(path); };
  if (!request.saves || !file_exists(request.path)) return session.attempt(act);
  session.questions.push_back(
      {request.path + " exists already.",
       {{"Replace it", act}, {"Choose another name", [&session, request] { session.file_request = request; }}}});
}

}  // namespace

bool Dialogs::draw_folder(FileRequest& request, Window& window) {
  const std::string folder = folder_of(request.path);
  if (std::exchange(listed_, folder) != folder) {
    entries_ = platform::names_in(folder).value_or(std::vector<std::string>());
    std::erase_if(entries_, [](const std::string& name) { return name.starts_with('.'); });
    for (std::string& name : entries_) name += is_folder(join_path(folder, name)) ? "/" : "";
    std::ranges::sort(entries_, {}, [](const std::string& name) { return std::pair(!name.ends_with('/'), name); });
    entries_.insert(entries_.begin(), "../");
  }
  bool chosen = false;
  ImGui::BeginChild("folder", {0, em(16)}, true);
  for (const std::string& name : entries_) {
    if (!ImGui::Selectable(window.readable(name).c_str(), name == file_name_of(request.path),
                           ImGuiSelectableFlags_AllowDoubleClick | ImGuiSelectableFlags_DontClosePopups))
      continue;
    if (name.ends_with('/')) {
      const std::string kept = request.saves ? file_name_of(request.path) : "";
      request.path = platform::real_path(folder + name);
      if (!request.path.ends_with('/')) request.path += '/';
      request.path += kept;
    } else {
      request.path = folder + name;
      chosen = ImGui::IsMouseDoubleClicked(0);
    }
  }
  ImGui::EndChild();
  return chosen;
}

void Dialogs::draw_file_request(Session& session, Window& window) {
  if (!session.file_request || !begin_dialog("file", em(44))) return;
  FileRequest& request = *session.file_request;
  ImGui::TextUnformatted(request.title.c_str());
  bool accepted = draw_folder(request, window);
  if (!ImGui::IsWindowAppearing() && std::exchange(wants_focus_, false)) ImGui::SetKeyboardFocusHere();
  window.readable(request.path);
  std::string text = request.path;
  text.resize(4096);
  ImGui::SetNextItemWidth(-1);
  ImGui::InputText("##path", text.data(), text.size(), ImGuiInputTextFlags_AutoSelectAll);
  request.path = text.substr(0, text.find('\0'));
  const bool is_folder_name = request.path.ends_with('/');
  accepted |= ImGui::Button(request.saves ? "Save" : is_folder_name ? "Open this folder" : "Open");
  accepted |= pressed(ImGuiKey_Enter) && !ImGui::IsWindowAppearing();
  ImGui::SameLine();
  const bool cancelled = ImGui::Button("Cancel") || (pressed(ImGuiKey_Escape) && !ImGui::IsWindowAppearing());
  if (cancelled || (accepted && !request.path.empty() && !(request.saves && is_folder_name))) {
    const FileRequest given = request;
    session.file_request.reset();
    listed_.reset();
    wants_focus_ = true;
    ImGui::CloseCurrentPopup();
    if (!cancelled) accept(session, given);
  }
  ImGui::EndPopup();
}

void Dialogs::draw(Session& session, Window& window) {
  session.questions.empty() ? draw_file_request(session, window) : draw_question(session, window);
}

}  // namespace smashpost::studio
