#include "jobs/batch/output_folder.h"

#include "base/error.h"
#include "base/file.h"

namespace smashpost::batch {
namespace {

using platform::name_key;
using platform::real_path;

std::string without_extension(const std::string& path) { return name_key(folder_of(path) + stem_of(path)); }

}  // namespace

OutputFolder::OutputFolder(std::string folder, Names names, Rules rules, const std::vector<Item>& inputs)
    : folder_(std::move(folder)), names_(std::move(names)), rules_(rules) {
  for (const Item& item : inputs) inputs_.insert(name_key(real_path(item.path)));
  prepare(folder_);
  prepare(join_path(folder_, kRecordFolder));
}

void OutputFolder::prepare(const std::string& folder) {
  const std::lock_guard lock(mutex_);
  if (rules_.dry_run || prepared_.contains(folder)) return;
  if (!make_folders(folder)) throw Error("{}: cannot write there: {}", folder, system_error_text());
  for (const std::string& name : platform::names_in(folder).value_or(std::vector<std::string>())) {
    if (name.ends_with(OutputFile::kPartSuffix)) OutputFile::remove_if_abandoned(join_path(folder, name));
  }
  prepared_.insert(folder);
}

std::string OutputFolder::former_name(const Item& item, int match, const Fingerprint& recipe) const {
  const std::optional<Names> former = names_.former();
  for (int attempt = 0; former; ++attempt) {
    std::string name = former->for_item(item, match, attempt);
    std::optional<Record> record = Record::load(Record::path_for(folder_, name));
    if (!record) break;
    if (recipe.matches(record->recipe) && file_exists(join_path(folder_, name)) &&
        record->input_stamp.describes(item.path))
      return name;
  }
  return "";
}

Claim OutputFolder::claim(const Item& item, int match, const Fingerprint& recipe) {
  const std::string former = former_name(item, match, recipe);
  for (int attempt = former.empty() ? 0 : -1;; ++attempt) {
    const std::string name = attempt < 0 ? former : names_.for_item(item, match, attempt);
    Claim claim;
    claim.output = join_path(folder_, name);
    claim.record_path = Record::path_for(folder_, name);
    claim.record.input = real_path(item.path);
    claim.record.input_id = hash_of(name_key(claim.record.input));
    claim.record.output = name;
    prepare(folder_of(claim.output));
    if (!rules_.dry_run) claim.lock = std::make_unique<OutputFile>(claim.record_path + ".lock", Overwrite(true));
    if (!settle(claim, item)) continue;
    const std::lock_guard lock(mutex_);
    if (!rules_.dry_run || promised_.insert(name_key(name)).second) return claim;
  }
}

bool OutputFolder::settle(Claim& claim, const Item& item) {
  std::optional<Record> earlier = Record::load(claim.record_path);
  if (!earlier) return is_unrecorded_name_free(claim, item);
  const bool owner_gone = !file_exists(earlier->input);
  if (earlier->input_id == claim.record.input_id || (owner_gone && earlier->input_stamp.describes(item.path))) {
    claim.earlier = std::move(earlier);
    return true;
  }
  if (!file_exists(claim.output)) return owner_gone;
  const bool namesake = without_extension(earlier->input) == without_extension(claim.record.input);
  if (rules_.skip_remuxes && namesake && !earlier->video.empty() && earlier->video == video_signature(item.path)) {
    claim.skip = "the same recording as " + file_name_of(earlier->input);
  }
  return !claim.skip.empty();
}

bool OutputFolder::is_unrecorded_name_free(Claim& claim, const Item& item) {
  if (!file_exists(claim.output)) return true;
  // Beside an input it may be a recording that this batch was not told of, so not even -y replaces it.
  if (inputs_.contains(name_key(real_path(claim.output))) ||
      same_file(folder_of(claim.output), real_path(folder_of(item.path))))
    return false;
  Overwrite(rules_.overwrite).check(claim.output);
  claim.replace = true;
  return true;
}

void OutputFolder::compare_with_earlier(Claim& claim, const Item& item, const Fingerprint& recipe) const {
  claim.record.recipe = recipe.hash;
  if (!claim.earlier || !file_exists(claim.output)) return;
  Record& earlier = *claim.earlier;
  const int64_t input_changed = earlier.input_stamp.changed;
  const int64_t output_changed = earlier.output_stamp.changed;
  const bool current = recipe.matches(earlier.recipe) && earlier.input_stamp.describes(item.path);
  claim.replace = true;
  if (earlier.output_stamp.describes(claim.output)) {
    claim.record.replaced_stamp = earlier.output_stamp;
    if (!current) return;
    claim.skip = "already done";
    // Saving the new times spares the next run from reading both files.
    const bool touched = earlier.input_stamp.changed != input_changed || earlier.output_stamp.changed != output_changed;
    earlier.input = claim.record.input;
    earlier.input_id = claim.record.input_id;
    if (touched && !rules_.dry_run) earlier.save(claim.record_path);
  } else if (earlier.replaced_stamp.describes(claim.output)) {
    claim.record.replaced_stamp = earlier.replaced_stamp;
  } else if (!rules_.overwrite) {
    throw Error("{}: the file has changed since smashpost wrote it; add -y to replace it", claim.output);
  }
}

}  // namespace smashpost::batch
