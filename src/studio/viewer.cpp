#include "studio/viewer.h"

#include "lut/packs.h"
#include "screen/settings.h"
#include "studio/opening.h"

namespace smashpost::studio {
namespace {

void draw_welcome(Session& session, ImVec2 size) {
  ImGui::BeginChild("welcome", size);
  const auto centre = [&](const char* text) { ImGui::SetCursorPosX((size.x - ImGui::CalcTextSize(text).x) / 2); };
  ImGui::SetCursorPosY(size.y / 2 - em(4));
  for (const char* line : {"Drop a recording or a screenshot of Smash here, and a LUT.",
                           "A folder or a whole mod pack works too, in any order. Ctrl+O opens them by name.",
                           "To make a stage LUT, drop a screenshot and your edited copy of it.", ""}) {
    centre(line);
    ImGui::TextUnformatted(line);
  }
  static const std::string kSamples = sample_luts_folder();
  centre("Try the sample LUTs");
  if (!kSamples.empty() && session.project.luts.empty() && ImGui::Button("Try the sample LUTs"))
    open_files(session, {kSamples});
  ImGui::EndChild();
}

void draw_caption(ImVec2 corner, const std::string& text) {
  const ImVec2 size = ImGui::CalcTextSize(text.c_str());
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddRectFilled(corner, {corner.x + size.x + em(0.8F), corner.y + size.y + em(0.4F)}, IM_COL32(0, 0, 0, 190));
  list.AddText({corner.x + em(0.4F), corner.y + em(0.2F)}, IM_COL32_WHITE, text.c_str());
}

}  // namespace

Viewer::Placement Viewer::place(ViewModes& view, Size picture, ImVec2 corner, ImVec2 size) {
  const ImVec2 whole(picture.width, picture.height);
  const float fitting = std::min(size.x / whole.x, size.y / whole.y);
  const ImVec2 middle{corner.x + size.x / 2, corner.y + size.y / 2};
  const float wheel = ImGui::IsItemHovered() ? ImGui::GetIO().MouseWheel : 0;
  if (const float steps = std::exchange(view.zoom_steps, 0.0F) + wheel; steps != 0) {
    const float before = view.zoom > 0 ? view.zoom : fitting;
    view.zoom = std::min(before * std::exp2(steps / 2), 64.0F);
    // The point under the mouse stays there.
    const ImVec2 fixed = wheel != 0 ? ImGui::GetMousePos() : middle;
    centre_.x += (fixed.x - middle.x) / whole.x * (1 / before - 1 / view.zoom);
    centre_.y += (fixed.y - middle.y) / whole.y * (1 / before - 1 / view.zoom);
    if (view.zoom <= std::min(fitting, 1.0F)) view.zoom = 0;
  }
  const float zoom = view.zoom > 0 ? view.zoom : fitting;
  const ImVec2 shown{std::round(whole.x * zoom), std::round(whole.y * zoom)};
  const auto in_view = [](float share, float room, float length) {
    const float margin = std::min(room / length / 2, 0.5F);
    return std::clamp(share, margin, 1 - margin);
  };
  centre_ = {in_view(centre_.x, size.x, shown.x), in_view(centre_.y, size.y, shown.y)};
  return {{std::round(middle.x - centre_.x * shown.x), std::round(middle.y - centre_.y * shown.y)}, shown};
}

void Viewer::drag(Session& session, const Placement& placement) {
  const ImGuiIO& io = ImGui::GetIO();
  const ImVec2 now = placement.share_of(io.MousePos);
  if (ImGui::IsItemActivated()) {
    const bool near_wipe = std::abs(now.x - wipe_) * placement.size.x < em(1);
    drags_wipe_ = session.view.wipes && (near_wipe || session.view.zoom == 0);
  }
  if (session.view.draws_game && ImGui::IsItemDeactivated()) {
    const ImVec2 start = placement.share_of(io.MouseClickedPos[0]);
    const Size size = session.showing.picture.input_size;
    const auto pixel = [](float share, int length) {
      return static_cast<int>(std::lround(share * static_cast<float>(length)));
    };
    const Rectangle game =
        Rectangle::between(pixel(std::min(start.x, now.x), size.width), pixel(std::min(start.y, now.y), size.height),
                           pixel(std::max(start.x, now.x), size.width), pixel(std::max(start.y, now.y), size.height))
            .inside(size);
    // A click with no drag goes back to finding the game.
    const bool drawn = std::min(game.size.width, game.size.height) >= 16;
    session.attempt([&] { session.project.set_option("game", {drawn ? as_text(game) : "auto"}); });
    session.view.draws_game = false;
  }
  if (!ImGui::IsItemActive()) return;
  if (session.view.draws_game) {
    ImGui::GetForegroundDrawList()->AddRect(io.MouseClickedPos[0], io.MousePos, IM_COL32(255, 210, 60, 255), 0, 0, 2);
  } else if (drags_wipe_) {
    wipe_ = std::clamp(now.x, 0.0F, 1.0F);
  } else {
    centre_ = {centre_.x - io.MouseDelta.x / placement.size.x, centre_.y - io.MouseDelta.y / placement.size.y};
  }
}

void Viewer::draw_pictures(Session& session, Window& window, const Placement& placement) {
  const Preview& picture = session.showing.picture;
  const ViewModes& view = session.view;
  const bool smooth = view.zoom < 1;
  const float split = !picture.before ? 0 : view.holds_comparison ? 1 : view.wipes ? wipe_ : 0;
  ImDrawList& list = *ImGui::GetWindowDrawList();
  if (split < 1) {
    list.AddImage(after_.of(window, picture.masked ? picture.masked : picture.after, smooth), placement.at(0, 0),
                  placement.at(1, 1));
  }
  const ImVec2 area = ImGui::GetItemRectMin();
  const ImVec2 top{std::max(placement.corner.x, area.x), std::max(placement.corner.y, area.y)};
  if (split > 0) {
    list.PushClipRect(placement.at(0, 0), placement.at(split, 1), true);
    list.AddImage(before_.of(window, picture.before, smooth), placement.at(0, 0), placement.at(1, 1));
    const int other = session.project.compared_lut;
    draw_caption(
        top, other == Project::kNone ? "Original" : window.readable(lut_label_of(session.project.luts[other].path)));
    list.PopClipRect();
    const ImVec2 foot = placement.at(split, 1);
    if (split < 1) list.AddRectFilled({foot.x - 1, placement.corner.y}, {foot.x + 1, foot.y}, IM_COL32_WHITE);
  }
  if (view.draws_game) draw_caption(top, "Drag round the game's picture. A single click lets smashpost find it again.");
}

void Viewer::read_pixel(const Preview& picture, ImVec2 share) {
  if (share.x < 0 || share.y < 0 || share.x >= 1 || share.y >= 1) return;
  const auto pixel_in = [&](Size size) {
    return std::pair{std::min(static_cast<int>(share.x * static_cast<float>(size.width)), size.width - 1),
                     std::min(static_cast<int>(share.y * static_cast<float>(size.height)), size.height - 1)};
  };
  const auto colour = [&](const PreviewPixels& pixels) {
    const auto [x, y] = pixel_in(pixels->view().format.size);
    const Rgb codes = pixels->view().codes(x, y);
    return fmt::format("{:.0f} {:.0f} {:.0f}", codes.r, codes.g, codes.b);
  };
  const auto [x, y] = pixel_in(picture.input_size);
  readout_ = fmt::format("({}, {})   {}after {}", x, y,
                         picture.before ? "before " + colour(picture.before) + "   " : "", colour(picture.after));
}

void Viewer::draw(Session& session, Window& window, ImVec2 size) {
  readout_.clear();
  const Preview& picture = session.showing.picture;
  if (!picture.after) return draw_welcome(session, size);
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  ImGui::InvisibleButton("picture", size);
  const Placement placement = place(session.view, picture.after->view().format.size, corner, size);
  drag(session, placement);
  if (ImGui::IsItemHovered()) read_pixel(picture, placement.share_of(ImGui::GetMousePos()));
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.PushClipRect(corner, ImGui::GetItemRectMax());
  draw_pictures(session, window, placement);
  list.PopClipRect();
}

}  // namespace smashpost::studio
