#include "studio/layout.h"

#include "base/file.h"
#include "base/text.h"
#include "studio/actions.h"
#include "studio/controls.h"

namespace smashpost::studio {
namespace {

void draw_progress(Task& task, Window& window) {
  const double left = task.seconds_left();
  const std::string time = clock_time(std::ceil(left));
  const std::string text =
      window.readable(task.title()) + (left >= 0 ? ", " + time.substr(0, time.find('.')) + " left" : "");
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const float width = std::max(em(18), ImGui::CalcTextSize(text.c_str()).x + em(1));
  ImGui::ProgressBar(static_cast<float>(task.fraction()), {width, 0}, "");
  ImGui::GetWindowDrawList()->AddText({corner.x + em(0.5F), corner.y + ImGui::GetStyle().FramePadding.y},
                                      IM_COL32_WHITE, text.c_str());
  ImGui::SameLine();
  if (ImGui::Button("Cancel")) task.cancel();
  ImGui::SameLine();
}

void draw_status(Session& session, Window& window, const std::pair<Level, std::string>& message) {
  if (session.job || session.scan) draw_progress(session.job ? *session.job : *session.scan, window);
  const ImVec4 colour = message.first == Level::kError     ? ImVec4(1, 0.5F, 0.45F, 1)
                        : message.first == Level::kWarning ? ImVec4(1, 0.82F, 0.24F, 1)
                                                           : ImGui::GetStyleColorVec4(ImGuiCol_Text);
  ImGui::AlignTextToFramePadding();
  ImGui::PushTextWrapPos(0);
  ImGui::TextColored(colour, "%s", window.readable(message.second).c_str());
  ImGui::PopTextWrapPos();
}

/// The task bar shows this too, so it says what the studio is busy with or waiting for.
std::string title_of(const Session& session) {
  std::vector<std::string> parts;
  if (!session.questions.empty()) parts.emplace_back("Question");
  if (session.file_request) parts.push_back(session.file_request->title);
  if (session.job || session.scan) parts.push_back((session.job ? session.job : session.scan)->title());
  if (session.message().first == Level::kError) parts.emplace_back("Problem");
  if (session.showing.picture.after) parts.push_back(file_name_of(session.project.input_path()));
  parts.emplace_back("smashpost studio");
  return valid_utf8(join(parts, " - "));
}

}  // namespace

void Layout::draw(Session& session, Window& window) {
  ImGui::SetNextWindowPos({0, 0});
  ImGui::SetNextWindowSize(ImGui::GetIO().DisplaySize);
  ImGui::Begin("studio", nullptr,
               ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove | ImGuiWindowFlags_MenuBar |
                   ImGuiWindowFlags_NoBackground | ImGuiWindowFlags_NoScrollWithMouse |
                   ImGuiWindowFlags_NoBringToFrontOnFocus);
  draw_menus(session);
  const ImVec2 room = ImGui::GetContentRegionAvail();
  const std::pair<Level, std::string> message = session.message();
  const float line = ImGui::GetFrameHeightWithSpacing();
  const float status = line + ImGui::CalcTextSize(message.second.c_str(), nullptr, false, room.x).y - em(1);
  const float side = em(17);
  const bool moves = session.showing.picture.length > 0;
  const ImVec2 picture{std::max(room.x - side, 1.0F), std::max(room.y - status - (moves ? line : 0), 1.0F)};

  ImGui::BeginGroup();
  viewer_.draw(session, window, picture);
  if (moves) timeline_.draw(session, window, picture.x);
  ImGui::EndGroup();
  ImGui::SameLine();
  ImGui::BeginChild("side", {0, room.y - status});
  lists_.draw(session, window, room.y * 0.4F);
  ImGui::Separator();
  ImGui::BeginChild("controls");
  draw_controls(session, window);
  ImGui::EndChild();
  ImGui::EndChild();
  draw_status(session, window, message);
  const std::string& readout = viewer_.readout();
  const ImVec2 readout_place{picture.x - ImGui::CalcTextSize(readout.c_str()).x, ImGui::GetStyle().FramePadding.y};
  ImGui::GetForegroundDrawList()->AddText(readout_place, IM_COL32_WHITE, readout.c_str());
  dialogs_.draw(session, window);
  ImGui::End();
  window.set_title(title_of(session));
}

}  // namespace smashpost::studio
