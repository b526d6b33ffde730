#include "studio/controls.h"

#include "base/text.h"
#include "config/config.h"
#include "config/table.h"

namespace smashpost::studio {
namespace {

constexpr std::array<std::pair<const char*, const char*>, 8> kCommonOptions{{{"lut-strength", "LUT strength"},
                                                                             {"brightness", "Brightness"},
                                                                             {"contrast", "Contrast"},
                                                                             {"saturation", "Saturation"},
                                                                             {"sharpen", "Sharpen"},
                                                                             {"hud", "Leave alone"},
                                                                             {"aa", "Anti-aliasing"},
                                                                             {"bloom", "Bloom"}}};

using Values = std::vector<std::string>;

std::optional<Values> draw_choice(const std::string& value, const Values& choices) {
  std::optional<Values> chosen;
  if (!ImGui::BeginCombo("", value.c_str())) return chosen;
  for (const std::string& choice : choices) {
    if (ImGui::Selectable(choice.c_str(), choice == value)) chosen = {choice};
  }
  ImGui::EndCombo();
  return chosen;
}

std::optional<Values> draw_number(const Option& option, float number) {
  const bool whole = option.kind == Option::Kind::kInteger;
  // A range that is wide only to allow for rare cases would leave a slider no room for the usual ones.
  const auto most = static_cast<float>(option.max == 10 ? 2 : option.max);
  const bool is_narrow = option.max - option.min <= 16;
  const char* format = whole ? "%.0f" : "%.2f";
  const auto least = static_cast<float>(option.min);
  const bool moved = is_narrow ? ImGui::SliderFloat("", &number, least, most, format)
                               : ImGui::DragFloat("", &number, std::max(std::abs(number), 1.0F) / (whole ? 10 : 100),
                                                  least, most, format);
  if (!moved) return std::nullopt;
  return Values{whole ? std::to_string(std::lround(number)) : fmt::format("{}", number)};
}

std::optional<Values> draw_text(const Option& option, Window& window) {
  std::string text = window.readable(join(option.get(), "|"));
  text.resize(4096);
  // The value is taken when Enter is pressed, since half of one is seldom valid.
  if (!ImGui::InputTextWithHint("", option.placeholder.c_str(), text.data(), text.size(),
                                ImGuiInputTextFlags_EnterReturnsTrue))
    return std::nullopt;
  text.resize(text.find('\0'));
  if (text.empty()) return Values();
  return option.repeatable ? split(text, '|') : Values{text};
}

std::optional<Values> draw_value(const Option& option, Window& window, bool is_common) {
  const std::string value = option.value();
  if (is_common && option.name == "hud")
    return draw_choice(value.empty() ? "default" : value, {"default", "game", "auto", "off"});
  if (!option.choices.empty()) return draw_choice(value, option.choices);
  if (option.kind == Option::Kind::kFlag) {
    bool on = value == "1";
    return ImGui::Checkbox("", &on) ? std::optional(Values{on ? "1" : "0"}) : std::nullopt;
  }
  const std::optional<double> number = parse_number(value);
  const bool is_number = option.kind == Option::Kind::kNumber || option.kind == Option::Kind::kInteger;
  if (number && is_number && option.max > option.min) return draw_number(option, static_cast<float>(*number));
  return draw_text(option, window);
}

void draw_option(Session& session, Window& window, const Option& option, const std::string& label) {
  ImGui::PushID(label.c_str());
  ImGui::BeginGroup();
  ImGui::AlignTextToFramePadding();
  const bool is_set = session.project.options.contains(option.name);
  ImGui::TextColored(is_set ? ImVec4(1, 0.82F, 0.24F, 1) : ImGui::GetStyleColorVec4(ImGuiCol_Text), "%s",
                     label.c_str());
  ImGui::SameLine(std::max(em(7), ImGui::GetItemRectSize().x + em(0.5F)));
  ImGui::SetNextItemWidth(-1);
  std::optional<Values> values = draw_value(option, window, label != option.name);
  ImGui::EndGroup();
  if (ImGui::IsItemClicked(1) || values == Values{"default"}) values = Values();
  if (ImGui::IsItemHovered() && !ImGui::IsAnyItemActive()) {
    ImGui::BeginTooltip();
    ImGui::PushTextWrapPos(em(26));
    ImGui::TextUnformatted(option.help.c_str());
    ImGui::TextDisabled("The option is -%s. Right-click to reset it.", option.name.c_str());
    ImGui::PopTextWrapPos();
    ImGui::EndTooltip();
  }
  ImGui::PopID();
  if (values) session.attempt([&] { session.project.set_option(option.name, *values); });
}

}  // namespace

void draw_controls(Session& session, Window& window) {
  // The table is bound to these settings, which are worked out again only when an option changes.
  static Settings settings;
  static OptionTable table = processing_options(settings);
  static std::vector<Assignment> shown;
  if (auto given = session.project.assignments(Project::kNone); given != shown) {
    shown = std::move(given);
    session.attempt([&] { settings = resolve_settings(shown, Log()); });
    table = processing_options(settings);
  }
  for (const auto& [name, label] : kCommonOptions) draw_option(session, window, table.at(name), label);
  ImGui::Spacing();
  std::string group;
  bool is_open = false;
  for (const Option& option : table.rows()) {
    if (option.group != group) is_open = ImGui::CollapsingHeader((group = option.group).c_str());
    // The list of LUTs and the timeline stand for these two.
    if (is_open && option.name != "lut" && option.name != "timeline") draw_option(session, window, option, option.name);
  }
}

}  // namespace smashpost::studio
