#include "screen/settings.h"

#include <set>

#include "base/file.h"
#include "base/limits.h"
#include "base/text.h"
#include "screen/stage/atlas.h"

namespace smashpost {
namespace {

using Values = std::vector<std::string>;

Rectangle parse_rectangle(const std::string& option, const std::string& text) {
  const Values parts = split(text, ',');
  if (parts.size() != 4) throw UsageError("-{} {}: a rectangle is X,Y,W,H in pixels", option, text);
  const auto number = [&](size_t i, int min) {
    return static_cast<int>(parse_in_range(option, parts[i], min, kMaxFrameSide));
  };
  return {number(0, 0), number(1, 0), {number(2, 1), number(3, 1)}};
}

bool is_keyword(const std::string& part) {
  return part == "off" || part == "game" || part == "broadcast" || part == "auto";
}

bool is_path(const std::string& part) {
  return !is_keyword(part) && (part.find_first_not_of("0123456789,- ") != std::string::npos || is_file(part));
}

/// Splits at each `+` that is not inside a file's name. A name goes on until it ends as an image's does, or is a file.
Values forms_in(const std::string& text) {
  static const std::set<std::string> kImages{".png", ".jpg", ".jpeg", ".bmp", ".tga", ".pgm", ".ppm", ".pnm"};
  if (is_file(text)) return {text};
  Values forms;
  bool open = false;
  for (const std::string& part : split(text, '+')) {
    std::string& form = open ? forms.back().append("+" + part) : forms.emplace_back(part);
    open = is_path(form) && !kImages.contains(extension_of(form)) && !is_file(form);
  }
  return forms;
}

Option hud_option(HudSettings& field) {
  Option row{
      "hud",
      Option::Kind::kText,
      "MASK",
      "Choose what is left untouched. game finds all that Smash draws on top, and every screen that is not a match. "
      "broadcast also finds a stream's scoreboard, logos and face cameras, and is the default when gameplay gets a "
      "stage LUT or motion blur. auto also finds the HUD of any other game. You may also give off, a mask image in "
      "which white is left untouched, or a rectangle as X,Y,W,H. Join several of these with +.",
      [&field](const std::string& text) { field = HudSettings::parse(text); },
      [&field] { return field.given ? Values{field.text()} : Values{}; }};
  row.with_paths = with_mask_paths;
  return row;
}

Option game_option(std::optional<Rectangle>& field) {
  const auto set = [&field](const std::string& text) {
    field = lower_case(text) == "auto" ? std::nullopt : std::optional(parse_rectangle("game", text));
  };
  return {"game",
          Option::Kind::kText,
          "X,Y,W,H",
          "Say where the game's picture is within the frame. Everything outside it is left untouched. auto finds the "
          "rectangle whenever -hud includes game, broadcast or auto.",
          set,
          [&field] { return Values{field ? as_text(*field) : "auto"}; }};
}

Option stage_option(std::string& field) {
  const auto set = [&field](const std::string& text) {
    try {
      field = text.empty() || lower_case(text) == "auto" ? "" : screen::stage_folder_of(text);
    } catch (const UsageError& error) {
      throw UsageError("-stage: {}", error.what());
    }
  };
  return {"stage",
          Option::Kind::kText,
          "NAME",
          "Name the stage, by its folder in the game or by its English name, where it should not be recognised. It "
          "picks the LUT from a mod pack.",
          set,
          [&field] { return Values{field.empty() ? "auto" : field}; }};
}

}  // namespace

std::string with_mask_paths(const std::string& text, const Option::PathChange& change) {
  Values forms = forms_in(text);
  for (std::string& form : forms) form = is_path(form) ? change(form) : form;
  return join(forms, "+");
}

std::string as_text(const Rectangle& area) {
  return fmt::format("{},{},{},{}", area.x, area.y, area.size.width, area.size.height);
}

HudSettings HudSettings::parse(const std::string& text) {
  HudSettings hud{.given = !text.empty()};
  for (const std::string& form : text.empty() ? Values{} : forms_in(text)) {
    hud.overlay = hud.overlay || form == "auto";
    hud.broadcast = hud.broadcast || hud.overlay || form == "broadcast";
    hud.game = hud.game || hud.broadcast || form == "game";
    if (is_path(form)) {
      hud.masks.push_back(form);
    } else if (!is_keyword(form)) {
      hud.rectangles.push_back(parse_rectangle("hud", form));
    }
  }
  return hud;
}

std::string HudSettings::text() const {
  Values forms = masks;
  if (game) forms.insert(forms.begin(), overlay ? "auto" : broadcast ? "broadcast" : "game");
  for (const Rectangle& area : rectangles) forms.push_back(as_text(area));
  return forms.empty() ? "off" : join(forms, "+");
}

std::vector<Option> ScreenSettings::options() {
  return {
      hud_option(hud), game_option(game),
      file_option("timeline", timeline,
                  "Read the matches from a file that `smashpost scan` wrote, instead of finding them. Each match in it "
                  "may name its own LUT. In a batch, {name} in the file's name stands for the name of each input."),
      stage_option(stage),
      choice_option("stage-form", stage_form, kStageFormNames,
                    "Say which of a mod pack's folders to use. battle is for the Battlefield and Omega forms. auto "
                    "uses normal, or battle for a stage that has nothing else in the pack.")};
}

}  // namespace smashpost
