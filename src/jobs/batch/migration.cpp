#include "jobs/batch/migration.h"

#include "config/retime_settings.h"
#include "effects/colour_matrix/colour_matrix.h"
#include "effects/display_lut/display_lut.h"
#include "effects/hdr_input/hdr_input.h"
#include "jobs/hdr_white.h"
#include "jobs/matches.h"
#include "media/frames.h"
#include "media/versions.h"
#include "options/migration.h"
#include "plan/placement.h"

namespace smashpost::batch {

std::vector<Fingerprint> under_former_names(const Fingerprint& recipe) {
  std::vector<Fingerprint> forms{recipe};
  std::erase(forms.front().lines, "fit stretch");  // That is what -size did then.
  if (std::ranges::count(recipe.lines, "aa taa") == 0) return forms;
  for (const std::string_view name : kFormerNamesOfTaa)
    std::ranges::replace(forms.emplace_back(Fingerprint(forms.front())).lines, "aa taa", fmt::format("aa {}", name));
  return forms;
}

bool look_has_changed(const media::VideoReader& reader, const Planner& planner) {
  const AVFrame& model = reader.model();
  const Format format = media::format_of(model);
  const Settings& settings = planner.settings();
  const Size output = planner.output_size(format.size);
  const auto [from, to] = placement_of(format.size, output, settings.fit);
  const bool keeps_shape = !media::has_oblong_pixels(model) && (from.size != format.size || to.size != output);
  const bool is_turned = settings.size != Size{} && media::display_matrix(reader.input().video(), model) != nullptr;
  const bool is_deinterlaced =
      reader.input().video().codecpar->field_order > AV_FIELD_PROGRESSIVE &&
      (planner.mixes_rows() || media::mixes_fields(reader.setup().options.filters) || format.layout->chroma_y == 0);
  const bool holds_sdr = settings.of<effects::hdr_input::HdrSettings>().sdr_white.has_value();
  const std::vector<Step> steps = planner.sketch().steps;
  const auto has = [&]<typename Effect>(std::type_identity<Effect>) {
    return std::ranges::any_of(steps, [](const Step& step) { return effect_in<Effect>(step) != nullptr; });
  };
  const bool adds_colour = effects::colour_matrix::has_matrix_and_sliders(settings) ||
                           (has(std::type_identity<effects::display_lut::DisplayLut>()) &&
                            has(std::type_identity<effects::colour_matrix::ColourMatrix>()));
  return keeps_shape || is_turned || is_deinterlaced || holds_sdr || adds_colour;
}

bool result_has_changed(const std::string& input, const Recipe& recipe) {
  if (recipe.settings.of<RetimeSettings>().makes_frames()) return true;
  const media::VideoReader reader(input, {.options = recipe.input, .stop = recipe.stop, .is_scan = true}, Log());
  Settings settings = recipe.settings;
  if (auto& hdr = settings.of<effects::hdr_input::HdrSettings>(); hdr.is_automatic())
    hdr.sdr_white = find_sdr_white(input, reader, *reader.first_frame());
  const Planner planner(settings, Log());
  if (look_has_changed(reader, planner)) return true;
  // Smash's HUD, its menus and a broadcast's cameras were graded, or were found less well.
  if (!planner.finds_game(media::format_of(reader.model()))) return false;
  if (!reader.input().is_still()) return !all_matches(input, recipe, [](double) {}).empty();
  const scan::Source source(input, reader.setup(), planner, Executor(settings.threads));
  return !scan::find_match_in_still(source, *reader.first_frame()).empty();
}

Record migrated(Record record, const Fingerprint& recipe) {
  if (record.version != 1) return record;
  for (const Fingerprint& form : under_former_names(recipe)) {
    // In the first records, `-hud off` was the default. Their outputs count as done with or without that option.
    Fingerprint first{form.lines};
    std::erase(first.lines, "hud off");
    if (record.recipe == form.hash() || record.recipe == first.hash()) record.recipe = recipe.hash();
  }
  return record;
}

std::optional<Record> finished_under_former_name(const std::string& folder, const Names& names, const Item& item,
                                                 int match, const Fingerprint& recipe, const std::stop_token& stop) {
  Names former = names;
  former.lut = stem_of(names.lut_path);
  if (former.for_item(item, match, 0) == names.for_item(item, match, 0)) return std::nullopt;
  for (int attempt = 0;; ++attempt) {
    const std::string name = former.for_item(item, match, attempt);
    std::optional<Record> record = Record::load(Record::path_for(folder, name));
    if (!record) return std::nullopt;
    record->output = name;
    if (record->version == 1 && migrated(*record, recipe).recipe == recipe.hash() &&
        file_exists(join_path(folder, name)) && record->input_stamp.describes(item.path, stop))
      return record;
  }
}

}  // namespace smashpost::batch
