#include "studio/file_lists.h"

#include "base/file.h"
#include "lut/load.h"
#include "lut/packs.h"

namespace smashpost::studio {
namespace {

void draw_inputs(Session& session, Window& window) {
  const Project& project = session.project;
  if (project.inputs.size() < 2) return;
  ImGui::SetNextItemWidth(-1);
  if (!ImGui::BeginCombo("##input", window.readable(file_name_of(project.input_path())).c_str())) return;
  for (int i = 0; i < std::ssize(project.inputs); ++i) {
    const std::string label = fmt::format("{}###{}", window.readable(file_name_of(project.inputs[i])), i);
    if (ImGui::Selectable(label.c_str(), i == project.input)) session.choose_input(i);
  }
  ImGui::EndCombo();
}

void draw_lut_menu(Project& project, int index) {
  if (!ImGui::BeginPopupContextItem()) return;
  LutFile& lut = project.luts[index];
  if (ImGui::MenuItem("Compare with this, in place of the original", nullptr, project.compared_lut == index))
    project.compared_lut = project.compared_lut == index ? Project::kNone : index;
  if (!is_stage_lut(lut.path) && ImGui::MenuItem("Use it as a stage LUT", nullptr, lut.option == "stage-lut"))
    lut.option = lut.option == "stage-lut" ? "display-lut" : "stage-lut";
  ImGui::EndPopup();
}

}  // namespace

void FileLists::draw_lut(Session& session, Window& window, int index) {
  Project& project = session.project;
  const LutFile& lut = project.luts[index];
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const float height = std::round(em(3));
  ImGui::PushID(index);
  if (ImGui::Selectable("", project.lut == index, 0, {0, height})) project.lut = index;
  if (project.lut == index && std::exchange(scrolled_to_, index) != index && !ImGui::IsItemVisible())
    ImGui::SetScrollHereY();
  const bool visible = ImGui::IsItemVisible();
  if (ImGui::IsItemHovered())
    ImGui::SetTooltip("%s\nRight-click to compare with it.", window.readable(lut.path).c_str());
  draw_lut_menu(project, index);
  ImGui::PopID();
  if (!visible) return;

  ImDrawList& list = *ImGui::GetWindowDrawList();
  const float width = std::round(height * 16 / 9);
  if (const auto found = session.showing.thumbnails.find(lut.path); found != session.showing.thumbnails.end())
    list.AddImage(thumbnails_[lut.path].of(window, found->second), corner, {corner.x + width, corner.y + height});
  const std::string kind = is_stage_lut(lut.path) || lut.option == "stage-lut" ? "Stage LUT" : "Display LUT";
  const float left = corner.x + width + em(0.5F);
  list.AddText({left, corner.y + em(0.4F)}, IM_COL32_WHITE, window.readable(lut_label_of(lut.path)).c_str());
  list.AddText({left, corner.y + em(1.6F)}, ImGui::GetColorU32(ImGuiCol_TextDisabled),
               (kind + (project.compared_lut == index ? ", compared" : "")).c_str());
}

void FileLists::draw(Session& session, Window& window, float height) {
  Project& project = session.project;
  draw_inputs(session, window);
  const float needed = (em(3) + ImGui::GetStyle().ItemSpacing.y) * static_cast<float>(project.luts.size()) + em(1.6F);
  ImGui::BeginChild("luts", {0, std::min(height, needed)});
  if (project.luts.empty()) {
    ImGui::TextDisabled("Drop a LUT, and it is listed here.");
  } else if (ImGui::Selectable("No LUT", project.lut == Project::kNone)) {
    project.lut = Project::kNone;
  }
  for (int i = 0; i < std::ssize(project.luts); ++i) draw_lut(session, window, i);
  ImGui::EndChild();
}

}  // namespace smashpost::studio
