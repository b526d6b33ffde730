#include "jobs/batch/migration.h"

#include "options/migration.h"

namespace smashpost::batch {

std::vector<Fingerprint> under_former_names(const Fingerprint& recipe) {
  std::vector<Fingerprint> forms{recipe};
  if (std::ranges::count(recipe.lines, "aa taa") == 0) return forms;
  for (const std::string_view name : kFormerNamesOfTaa)
    std::ranges::replace(forms.emplace_back(recipe).lines, "aa taa", fmt::format("aa {}", name));
  return forms;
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
