#include "studio/timeline_bar.h"

#include "base/text.h"
#include "jobs/match_names.h"
#include "lut/packs.h"

namespace smashpost::studio {
namespace {

/// Moves one edge as far as the match's other edge and its neighbours allow.
void move_edge(Timeline& timeline, size_t index, bool is_end, double time, const Preview& picture) {
  Match& match = timeline.matches[index];
  const double frame = 1 / picture.rate;
  double earliest = is_end ? match.start + frame : 0;
  double latest = is_end ? picture.length : match.end - frame;
  for (const Match* other : timeline.stretches()) {
    if (other == &match) continue;
    if (other->start < match.start) earliest = std::max(earliest, other->end);
    if (other->start > match.start) latest = std::min(latest, other->start);
  }
  (is_end ? match.end : match.start) = std::max(std::min(std::round(time / frame) * frame, latest), earliest);
}

/// Adds a match of up to ten seconds at a time that is in none.
void add_match(Timeline& timeline, double time, const Preview& picture) {
  const auto next = std::ranges::find_if(timeline.matches, [&](const Match& match) { return match.start > time; });
  const size_t index = next - timeline.matches.begin();
  timeline.matches.insert(next, Match{time, time});
  move_edge(timeline, index, true, time + 10, picture);
}

}  // namespace

void TimelineBar::drag(Session& session, double time, double reach) {
  std::optional<Timeline>& timeline = session.project.timeline;
  if (ImGui::IsItemActivated() && timeline) {
    for (size_t i = 0; i < timeline->matches.size(); ++i) {
      for (const bool is_end : {false, true}) {
        const double distance = std::abs(time - (is_end ? timeline->matches[i].end : timeline->matches[i].start));
        if (distance >= reach) continue;
        reach = distance;
        dragged_ = {i, is_end};
      }
    }
  }
  if (ImGui::IsItemActive()) {
    if (dragged_ && timeline && ImGui::IsMouseDragging(0, 2)) {
      move_edge(*timeline, dragged_->match, dragged_->is_end, time, session.showing.picture);
    }
    if (std::exchange(sought_, time) != time) session.player.seek(time);
  } else if (ImGui::IsItemDeactivated()) {
    if (dragged_ && ImGui::GetIO().MouseDragMaxDistanceSqr[0] >= 4)
      session.attempt([&] { session.note_timeline_edit(); });
    dragged_.reset();
    sought_.reset();
  }
}

void TimelineBar::draw_match_menu(Session& session, Window& window) const {
  if (!session.project.timeline || !ImGui::BeginPopup("match")) return;
  Timeline& timeline = *session.project.timeline;
  const Timeline earlier = timeline;
  const auto match =
      std::ranges::find_if(timeline.matches, [&](const Match& one) { return &one == timeline.at(menu_time_); });
  if (match != timeline.matches.end()) {
    if (ImGui::MenuItem("Use the LUT that is chosen in the list", nullptr, match->lut.empty())) match->lut.clear();
    for (const LutFile& lut : session.project.luts) {
      // A timeline tells a stage LUT by its extension alone.
      const std::string label = window.readable("Use " + lut_label_of(lut.path)) + "###" + lut.path;
      if (ImGui::MenuItem(label.c_str(), nullptr, match->lut == lut.path, lut.option != "stage-lut"))
        match->lut = lut.path;
    }
    ImGui::Separator();
    if (ImGui::MenuItem("This is not a match")) timeline.matches.erase(match);
  } else if (ImGui::MenuItem("Start a match here", nullptr, false, timeline.at(menu_time_) == nullptr)) {
    add_match(timeline, menu_time_, session.showing.picture);
  }
  ImGui::EndPopup();
  if (timeline != earlier) session.attempt([&] { session.note_timeline_edit(); });
}

void TimelineBar::draw_bar(Session& session, Window& window, float width) {
  const Project& project = session.project;
  const Preview& picture = session.showing.picture;
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const float bottom = corner.y + ImGui::GetFrameHeight();
  ImGui::InvisibleButton("timeline", {width, ImGui::GetFrameHeight()});
  const double pointed = std::clamp((ImGui::GetMousePos().x - corner.x) / width, 0.0F, 1.0F) * picture.length;
  drag(session, pointed, em(0.4F) / width * picture.length);
  if (ImGui::IsItemClicked(1)) {
    menu_time_ = std::min(pointed, picture.length - 1 / picture.rate);
    ImGui::OpenPopup("match");
  } else if (ImGui::IsItemHovered() && !ImGui::IsItemActive()) {
    ImGui::SetTooltip("%s\nDrag a match's edge to move it. Right-click a match to give it its own LUT.",
                      clock_time(pointed).c_str());
  }

  ImDrawList& list = *ImGui::GetWindowDrawList();
  const auto x_of = [&](double time) {
    return std::round(corner.x + static_cast<float>(std::clamp(time / picture.length, 0.0, 1.0)) * width);
  };
  const auto fill = [&](float left, float right, ImU32 colour, float from_top = 0) {
    list.AddRectFilled({left, corner.y + from_top}, {right, bottom}, colour);
  };
  fill(corner.x, corner.x + width, IM_COL32(54, 54, 54, 255));
  const Timeline timeline = project.timeline.value_or(Timeline());
  for (const Match& scene : timeline.scenes) fill(x_of(scene.start), x_of(scene.end), IM_COL32(48, 72, 98, 255));
  for (size_t i = 0; i < timeline.matches.size(); ++i) {
    const Match& match = timeline.matches[i];
    const ImVec4 box{x_of(match.start), corner.y, x_of(match.end), bottom};
    fill(box.x, box.z, IM_COL32(130, 185, 240, 255));
    fill(box.x + 2, std::max(box.z, box.x + 4) - 2, IM_COL32(44, 98, 156, 255));
    const std::string label =
        fmt::format("{}  {}", title_of(static_cast<int>(i) + 1, match), window.readable(lut_label_of(match.lut)));
    list.AddText(nullptr, 0, {box.x + em(0.5F), corner.y + em(0.25F)}, IM_COL32_WHITE, label.c_str(), nullptr, 0, &box);
  }
  if (project.range_start >= 0 || project.range_end >= 0) {
    fill(x_of(project.range_start), x_of(project.range_end >= 0 ? project.range_end : picture.length),
         IM_COL32(255, 210, 60, 255), em(1.25F));
  }
  const float playhead = x_of(sought_.value_or(picture.time));
  fill(playhead - 1, playhead + 1, IM_COL32_WHITE);
  draw_match_menu(session, window);
}

void TimelineBar::draw(Session& session, Window& window, float width) {
  const Preview& picture = session.showing.picture;
  const float right = ImGui::GetCursorPosX() + width;
  if (ImGui::Button(session.showing.playing ? "Pause###play" : "Play###play", {em(4), 0}))
    session.player.play(!session.showing.playing);
  for (const int frames : {-1, 1}) {
    ImGui::SameLine();
    if (ImGui::ArrowButton(frames < 0 ? "back" : "on", frames < 0 ? ImGuiDir_Left : ImGuiDir_Right))
      session.player.step(frames);
    if (ImGui::IsItemHovered()) ImGui::SetTooltip("Move by one frame. The arrow keys do this too.");
  }
  ImGui::SameLine();
  ImGui::Text("%s / %s", clock_time(picture.time).c_str(), clock_time(picture.length).c_str());
  ImGui::SameLine();
  draw_bar(session, window, std::max(right - ImGui::GetCursorPosX(), 1.0F));
}

}  // namespace smashpost::studio
