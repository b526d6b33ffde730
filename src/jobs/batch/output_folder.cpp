#include "jobs/batch/output_folder.h"

#include "base/error.h"
#include "base/file.h"
#include "jobs/batch/migration.h"

namespace smashpost::batch {
namespace {

using platform::name_key;
using platform::real_path;

std::string without_extension(const std::string& path) { return name_key(folder_of(path) + stem_of(path)); }

bool same_file_name(const std::string& first, const std::string& second) {
  return name_key(file_name_of(first)) == name_key(file_name_of(second));
}

/// Whether the record is of this recording before it grew. A shorter file that is still there keeps its own result.
bool has_grown(const Record& record, Recording& recording) {
  const bool moved = !file_exists(record.input) && same_file_name(record.input, recording.full_path());
  return (record.input_id == recording.id() || moved) && recording.contains(record);
}

}  // namespace

OutputFolder::OutputFolder(std::string folder, Names names, Rules rules, const std::vector<Item>& inputs,
                           std::stop_token stop)
    : folder_(std::move(folder)), names_(std::move(names)), rules_(rules), stop_(std::move(stop)) {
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

std::map<int, Record> OutputFolder::records_for(const Item& item, int match, int first_attempt) const {
  std::map<int, Record> records;
  for (int attempt = 0;; ++attempt) {
    const std::string name = names_.for_item(item, match, attempt);
    if (std::optional<Record> record = Record::load(Record::path_for(folder_, name))) {
      records.emplace(attempt, std::move(*record));
    } else if (attempt >= first_attempt && !file_exists(join_path(folder_, name))) {
      return records;
    }
  }
}

bool OutputFolder::is_unchanged(const Record& record, Recording& recording) const {
  if (record.input_id == recording.id() || !file_exists(record.input)) return recording.equals(record);
  if (!same_file_name(record.input, recording.full_path()) || !recording.equals(record)) return false;
  // When a file and its copy are both in one batch, each gets an output.
  return !inputs_.contains(name_key(record.input)) || !Stamp(record.input_stamp).describes(record.input, stop_);
}

std::optional<int> OutputFolder::own_attempt(const std::map<int, Record>& records, Recording& recording) const {
  for (const auto& [attempt, record] : records) recording.expect(record);
  // An exact match is looked for first. It is the better one, and finding it seldom needs the file to be read.
  for (const auto& [attempt, record] : records) {
    if (record.input_id == recording.id() && recording.equals(record)) return attempt;
  }
  for (const auto& [attempt, record] : records) {
    if (is_unchanged(record, recording)) return attempt;
  }
  for (const auto& [attempt, record] : records) {
    if (has_grown(record, recording)) return attempt;
  }
  return std::nullopt;
}

Claim OutputFolder::claim(const Item& item, Recording& recording, int match, const Fingerprint& recipe,
                          int first_attempt) {
  if (std::optional<Record> done = finished_under_former_name(folder_, names_, item, match, recipe, stop_);
      done && recording.is_made_alike(*done))
    return {.output = join_path(folder_, done->output), .earlier = done, .skip = "already done"};
  // This looks without a lock, so settle() checks the name that it gives as it does any other.
  const std::optional<int> own = own_attempt(records_for(item, match, first_attempt), recording);
  std::string kept;
  for (int attempt = own.value_or(first_attempt);; ++attempt) {
    const std::string name = names_.for_item(item, match, attempt);
    Claim claim;
    claim.output = join_path(folder_, name);
    claim.attempt = attempt;
    claim.record_path = Record::path_for(folder_, name);
    claim.record.input = recording.full_path();
    claim.record.input_id = recording.id();
    claim.record.output = name;
    claim.kept = kept;
    prepare(folder_of(claim.output));
    if (!rules_.dry_run) claim.lock = std::make_unique<OutputFile>(claim.record_path + ".lock", Overwrite(true));
    const bool is_free = settle(claim, item, recording, match);
    kept = claim.kept;
    const std::lock_guard lock(mutex_);
    if (is_free && (!rules_.dry_run || promised_.insert(name_key(name)).second)) return claim;
  }
}

bool OutputFolder::settle(Claim& claim, const Item& item, Recording& recording, int match) {
  std::optional<Record> earlier = Record::load(claim.record_path);
  if (!earlier) return is_unrecorded_name_free(claim, item);
  if (is_unchanged(*earlier, recording) || has_grown(*earlier, recording)) {
    claim.earlier = std::move(earlier);
    return true;
  }
  const bool same_path = earlier->input_id == recording.id();
  const bool namesake = !same_path && without_extension(earlier->input) == without_extension(claim.record.input);
  if (rules_.skip_remuxes && namesake && is_remux(item, match, *earlier)) {
    claim.skip = "the same recording as " + file_name_of(earlier->input);
    return true;
  }
  if (!file_exists(claim.output)) return same_path || !file_exists(earlier->input);
  if (same_path) claim.kept = claim.output;
  return false;
}

bool OutputFolder::is_remux(const Item& item, int match, const Record& namesake) const {
  const std::string video = video_signature(item.path, stop_);
  const Item original{
      .path = stem_of(item.path) + extension_of(namesake.input), .subfolder = item.subfolder, .stages = item.stages};
  for (const auto& [attempt, record] : records_for(original, match)) {
    if (record.input_id == namesake.input_id && record.video == video &&
        file_exists(join_path(folder_, names_.for_item(original, match, attempt))))
      return true;
  }
  return false;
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

void OutputFolder::compare_with_earlier(Claim& claim, Recording& recording, const Fingerprint& recipe) const {
  claim.record.recipe = recipe.hash();
  if (!claim.earlier || !claim.skip.empty() || !file_exists(claim.output)) return;
  Record& earlier = *claim.earlier = migrated(*claim.earlier, recipe);
  const int64_t output_changed = earlier.output_stamp.changed;
  const bool current =
      earlier.recipe == claim.record.recipe && recording.equals(earlier) && recording.is_made_alike(earlier);
  claim.replace = true;
  if (earlier.output_stamp.describes(claim.output, stop_)) {
    claim.record.replaced_stamp = earlier.output_stamp;
    if (!current) return;
    claim.skip = "already done";
    // Saving the new times and the new path spares the next run from reading both files.
    const bool touched = earlier.input_stamp.changed != recording.changed() || earlier.input_id != recording.id() ||
                         earlier.output_stamp.changed != output_changed || earlier.version != Record::kFormatVersion ||
                         earlier.pictures < kPictureRevision;
    earlier.pictures = kPictureRevision;
    earlier.input_stamp.changed = recording.changed();
    earlier.input = claim.record.input;
    earlier.input_id = claim.record.input_id;
    if (touched && !rules_.dry_run) earlier.save(claim.record_path);
  } else if (earlier.replaced_stamp.describes(claim.output, stop_)) {
    claim.record.replaced_stamp = earlier.replaced_stamp;
  } else if (!rules_.overwrite) {
    throw Error("{}: the file has changed since smashpost wrote it; add -y to replace it", claim.output);
  }
}

}  // namespace smashpost::batch
