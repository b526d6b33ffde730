#include "config/dagon.h"

#include <algorithm>
#include <map>

#include "base/error.h"
#include "base/text.h"
#include "lut/kind.h"
#include "options/option.h"

namespace smashpost {
namespace {

/// A key that is one option under another name.
struct Rename {
  const char* key;
  const char* option;
  const char* condition = nullptr;  ///< It counts only while this switch is on.
  const char* usual = nullptr;      ///< Its value then, if the file gives none.
};

constexpr auto kRenames = std::to_array<Rename>({
    {"glow.viewScale", "bloom-scale"},
    {"glow.radius", "bloom-radius"},
    {"glow.normalizedRadius", "bloom-radius-relative"},
    {"glow.maxEnergy", "bloom-max"},
    {"glow.threshold", "bloom-threshold", "glow.enabled"},
    {"glow.intensity", "bloom-strength", "glow.enabled"},
    {"hdr.exposure", "exposure"},
    {"hdr.keyValue", "exposure-key"},
    {"hdr.exposureAdaptationSpeed", "exposure-speed"},
    {"vignette.strength", "vignette", "vignette.enabled", "1"},
    {"vignette.size", "vignette-size"},
    {"vignette.roundness", "vignette-roundness"},
    {"vignette.feathering", "vignette-feather"},
    {"motionBlur.enabled", "motion-blur"},
    {"motionBlur.samples", "motion-blur-samples"},
    {"motionBlur.framerate", "motion-blur-framerate"},
    {"motionBlur.randomness", "motion-blur-randomness"},
    {"motionBlur.minDistance", "motion-blur-min"},
    {"motionBlur.maxDistance", "motion-blur-max"},
    {"motionBlur.radialBlurAmount", "motion-blur-radial"},
    {"lensDistortion.scale", "lens-scale", "lensDistortion.enabled"},
    {"lensDistortion.dispersion", "lens-dispersion", "lensDistortion.enabled", "0.1"},
    {"dof.focalLength", "dof-focal-length"},
    {"dof.fStop", "dof-fstop"},
    {"dof.circleOfConfusion", "dof-coc"},
    {"dof.pentagonBokehFeather", "dof-feather"},
    {"filmGrain.colored", "grain-colour"},
    {"cc.brightness", "brightness"},
    {"cc.contrast", "contrast"},
    {"cc.saturation", "saturation"},
    {"cc.colorMatrix", "colour-matrix"},
    {"lut.file", "lut", "lut.enabled"},
    {"sharpening.strength", "sharpen", "sharpening.enabled", "0.5"},
    {"pixelization.pixelSize", "pixelise", "pixelization.enabled"},
});

/// A switch that picks an option's value. Null leaves the option as it is.
struct Switch {
  const char* key;
  const char* option;
  const char* on;
  const char* off = nullptr;
};

constexpr auto kSwitches = std::to_array<Switch>({
    {"fxaa.enabled", "aa", "fxaa", "off"},
    {"glow.enabled", "bloom", "glow", "off"},
    {"hdr.autoexposure", "exposure", "auto"},
    {"dof.enabled", "dof", "lens", "off"},
    {"dof.pentagonBokeh", "dof-bokeh", "pentagon", "round"},
    {"filmGrain.enabled", "grain", "0.3", "0"},
    {"lut.enabled", "lut-interpolation", "trilinear"},
});

constexpr std::array kOtherKeys{"glow.softKnee", "hdr.tonemapper",   "dof.manual",   "dof.autofocus",  "dof.focalDepth",
                                "dof.nearStart", "dof.nearDistance", "dof.farStart", "dof.farDistance"};

class Translator {
 public:
  explicit Translator(const std::vector<ConfEntry>& entries) {
    for (const ConfEntry& entry : entries) given_[entry.key] = entry;
    // In Dagon a LUT replaces all colour correction, and a matrix replaces the three sliders.
    const bool has_lut = is_on("lut.enabled") && !is_nutexb_name(value("lut.file", ""));
    if (has_lut) given_.erase("cc.colorMatrix");
    if (!has_lut && is_identity(value("cc.colorMatrix", ""))) return;
    for (const char* slider : {"cc.brightness", "cc.contrast", "cc.saturation"}) given_.erase(slider);
  }

  std::vector<ConfEntry> run() {
    for (const Rename& row : kRenames) {
      if (row.condition != nullptr && !is_on(row.condition)) continue;
      if (has(row.key) || row.usual != nullptr) add(row.option, value(row.key, row.usual), row.key);
    }
    for (const Switch& row : kSwitches) {
      const char* chosen = is_on(row.key) ? row.on : row.off;
      if (has(row.key) && chosen != nullptr) add(row.option, chosen, row.key);
    }
    if (is_on("lut.enabled") && !has("lut.file"))
      throw Error("line {}: lut.enabled needs a lut.file", given_["lut.enabled"].line);
    if (has("glow.softKnee")) add("bloom-knee", clamped(value("glow.softKnee", ""), 0.1), "glow.softKnee");
    if (has("hdr.tonemapper")) add("tonemap", tone_mapper(lower_case(value("hdr.tonemapper", ""))), "hdr.tonemapper");
    if (is_on("dof.enabled") && is_on("dof.manual")) add("dof", "manual", "dof.manual");
    if (has("dof.autofocus") && !is_on("dof.autofocus"))
      add("dof-focus", value("dof.focalDepth", "1"), "dof.focalDepth");
    add_pair("dof-near", "dof.nearStart", "dof.nearDistance", "2");
    add_pair("dof-far", "dof.farStart", "dof.farDistance", "3");
    return std::move(result_);
  }

 private:
  /// As Dagon does. What is no number is left for the option to refuse.
  static std::string clamped(const std::string& text, double most) {
    const std::optional<double> number = parse_number(trim(text));
    return number ? fmt::format("{}", std::clamp(*number, 0.0, most)) : text;
  }

  /// Whether a 4x4 matrix changes nothing, or is not given.
  static bool is_identity(const std::string& matrix) {
    int index = 0;
    return matrix.empty() || std::ranges::all_of(split(matrix, ','), [&](const std::string& item) {
             return parse_number(trim(item)) == (index++ % 5 == 0 ? 1 : 0);
           });
  }

  static std::string tone_mapper(const std::string& name) {
    if (name == "uncharted") return "hable";
    if (name == "agx_base") return "agx";
    return name == "khronospbrneutral" ? "pbr-neutral" : name;
  }

  [[nodiscard]] bool has(const char* key) const { return given_.contains(key); }
  [[nodiscard]] std::string value(const char* key, const char* usual) const {
    return has(key) ? given_.at(key).value : usual;
  }

  [[nodiscard]] bool is_on(const char* key) const {
    bool on = false;
    try {
      flag_option(key, on, "").set(value(key, "0"));
    } catch (const UsageError&) {
      throw Error("line {}: {} must be true or false, not \"{}\"", given_.at(key).line, key, excerpt(value(key, "")));
    }
    return on;
  }

  void add(const char* option, const std::string& text, const char* key) {
    result_.push_back({option, text, has(key) ? given_[key].line : 0});
  }

  void add_pair(const char* option, const char* start, const char* span, const char* usual_span) {
    const auto number = [&](const char* key, const char* usual) { return replace_all(value(key, usual), ",", "."); };
    if (has(start) || has(span))
      add(option, number(start, "1") + "," + number(span, usual_span), has(start) ? start : span);
  }

  std::map<std::string, ConfEntry> given_;
  std::vector<ConfEntry> result_;
};

}  // namespace

std::vector<std::string> dagon_keys() {
  std::vector<std::string> keys(kOtherKeys.begin(), kOtherKeys.end());
  for (const Switch& row : kSwitches) keys.emplace_back(row.key);
  for (const Rename& row : kRenames) {
    keys.emplace_back(row.key);
    if (row.condition != nullptr) keys.emplace_back(row.condition);
  }
  return keys;
}

bool is_renderer_key(const std::string& key) {
  return key.starts_with("ssao.") || key.starts_with("sslr.") || key.starts_with("brdf.");
}

std::vector<ConfEntry> from_dagon(const std::vector<ConfEntry>& entries) { return Translator(entries).run(); }

}  // namespace smashpost
