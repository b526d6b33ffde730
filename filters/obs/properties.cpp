#include "obs/properties.h"

#include <fmt/core.h>

#include <array>

#include "base/text.h"
#include "instance.h"

namespace smashpost::filters {
namespace {

constexpr std::array kLookOptions{"lut", "lut_strength", "baked_lut"};
constexpr std::array kBloomOptions{"bloom_strength", "bloom_threshold"};
constexpr std::array kRareOptions{"source", "lut_layout", "lut_row"};
constexpr const char* kLutFiles = "LUTs (*.nutexb *.cube *.png *.dds *.3dl *.csp *.spi1d *.spi3d *.clf);;All files (*)";

const smashpost_option_info& option_named(const char* name) {
  const smashpost_option_info* option = find_option(name);
  if (option == nullptr) throw std::logic_error(fmt::format("there is no option {}", name));
  return *option;
}

template <typename Visit>
void for_each_option(Visit visit) {
  for (const char* name : kLookOptions) visit(name, option_named(name));
  for (const char* name : kBloomOptions) visit(name, option_named(name));
  for (const char* name : kRareOptions) visit(name, option_named(name));
}

std::string label_for(const char* name) {
  std::string label = replace_all(replace_all(name, "_", " "), "lut", "LUT");
  label[0] = static_cast<char>(std::toupper(label[0]));
  return label;
}

void add_option(obs_properties_t* properties, const char* name) {
  const smashpost_option_info& option = option_named(name);
  const std::string label = label_for(name);
  obs_property_t* added = nullptr;
  if (option.kind == SMASHPOST_OPTION_FILE) {
    added = obs_properties_add_path(properties, name, label.c_str(), OBS_PATH_FILE, kLutFiles, nullptr);
  } else if (option.kind == SMASHPOST_OPTION_NUMBER) {
    added = obs_properties_add_float_slider(properties, name, label.c_str(), option.min, option.max, 0.01);
  } else if (option.kind == SMASHPOST_OPTION_INTEGER) {
    added = obs_properties_add_int(properties, name, label.c_str(), static_cast<int>(option.min),
                                   static_cast<int>(option.max), 1);
  } else if (option.kind == SMASHPOST_OPTION_CHOICE) {
    added = obs_properties_add_list(properties, name, label.c_str(), OBS_COMBO_TYPE_LIST, OBS_COMBO_FORMAT_STRING);
    for (const char* const* choice = option.choices; *choice != nullptr; ++choice)
      obs_property_list_add_string(added, *choice, *choice);
  } else {
    added = obs_properties_add_text(properties, name, label.c_str(), OBS_TEXT_DEFAULT);
  }
  obs_property_set_long_description(added, option.help);
}

/// Qt takes a label for HTML if it has a tag in it.
std::string as_label(const std::string& text) {
  if (text.find('<') == std::string::npos && text.find("&lt;") == std::string::npos) return text;
  return "<span>" + replace_all(replace_all(text, "&", "&amp;"), "<", "&lt;") + "</span>";
}

}  // namespace

void set_defaults(obs_data_t* settings) {
  for_each_option([&](const char* name, const smashpost_option_info& option) {
    const double number = parse_number(option.default_value).value_or(0);
    if (option.kind == SMASHPOST_OPTION_NUMBER) return obs_data_set_default_double(settings, name, number);
    if (option.kind == SMASHPOST_OPTION_INTEGER)
      return obs_data_set_default_int(settings, name, static_cast<int>(number));
    obs_data_set_default_string(settings, name, option.default_value);
  });
  obs_data_set_default_double(settings, "lut_fade", 0.5);
  obs_data_set_default_string(settings, "hud_finding", "default");
}

obs_properties_t* make_properties(const std::string& status) {
  obs_properties_t* properties = obs_properties_create();
  const auto explain = obs_property_set_long_description;
  if (!status.empty()) {
    obs_property_t* line =
        obs_properties_add_text(properties, "status", as_label(valid_utf8(status)).c_str(), OBS_TEXT_INFO);
    obs_property_text_set_info_type(line, OBS_TEXT_INFO_WARNING);
  }
  for (const char* name : kLookOptions) add_option(properties, name);
  obs_property_t* finding = obs_properties_add_list(properties, "hud_finding", "Leave untouched", OBS_COMBO_TYPE_LIST,
                                                    OBS_COMBO_FORMAT_STRING);
  obs_property_list_add_string(finding, "Smash's HUD, menus and overlays, unless a mask is given", "default");
  obs_property_list_add_string(finding, "Smash's HUD and menus, and the mask", "game");
  obs_property_list_add_string(finding, "Those, and overlays that stay put", "auto");
  obs_property_list_add_string(finding, "Only the mask", "off");
  explain(finding, "The first choice applies to a stage LUT. Overlays are learnt in the first seconds of each match");
  explain(obs_properties_add_text(properties, "game", "Game rectangle", OBS_TEXT_DEFAULT),
          "X,Y,W,H of the game's picture within the source. Left empty, it is found");
  explain(obs_properties_add_path(properties, "hud_mask", "HUD mask", OBS_PATH_FILE, "Images (*.png *.bmp *.jpg *.tga)",
                                  nullptr),
          "White pixels are left untouched. `smashpost hud RECORDING mask.png` makes one");
  explain(obs_properties_add_text(properties, "hud", "HUD rectangles", OBS_TEXT_DEFAULT),
          "In place of a mask: X,Y,W,H rectangles joined by +");
  explain(obs_properties_add_path(properties, "lut_folder", "LUT folder", OBS_PATH_DIRECTORY, nullptr, nullptr),
          "The hotkeys for the next and previous stage LUT, in Settings, step through this folder");
  obs_property_float_set_suffix(obs_properties_add_float_slider(properties, "lut_fade", "Cross-fade", 0, 10, 0.1),
                                " s");
  explain(obs_properties_add_bool(properties, "bloom", "The game's bloom"),
          "A capture has its bloom already, so lower the threshold to add more");
  for (const char* name : kBloomOptions) add_option(properties, name);
  for (const char* name : kRareOptions) add_option(properties, name);
  return properties;
}

Request request_from(obs_data_t* settings) {
  Request request{.folder = obs_data_get_string(settings, "lut_folder")};
  for_each_option([&](const char* name, const smashpost_option_info& option) {
    const bool numeric = option.kind == SMASHPOST_OPTION_NUMBER || option.kind == SMASHPOST_OPTION_INTEGER;
    const std::string value =
        numeric ? fmt::format("{}", obs_data_get_double(settings, name)) : obs_data_get_string(settings, name);
    if (!value.empty() && value != option.default_value) request.options[name] = value;
  });
  const bool bloom = obs_data_get_bool(settings, "bloom") && parse_number(request.option("bloom_strength")) != 0.0;
  request.options["bloom"] = bloom ? "game" : "off";
  for (const char* name : {"hud", "hud_mask"}) {
    if (const std::string value = obs_data_get_string(settings, name); !value.empty()) request.options["hud"] = value;
  }
  if (const std::string finding = obs_data_get_string(settings, "hud_finding");
      !finding.empty() && finding != "default")
    request.options["hud"] = request.option("hud").empty() ? finding : finding + "+" + request.option("hud");
  if (const std::string game = obs_data_get_string(settings, "game"); !game.empty()) request.options["game"] = game;
  return request;
}

double fade_from(obs_data_t* settings) { return obs_data_get_double(settings, "lut_fade"); }

}  // namespace smashpost::filters
