#include "jobs/batch/output_folder.h"

#include "base/error.h"
#include "base/file.h"

namespace smashpost::batch {
namespace {

namespace fs = std::filesystem;

std::string full_path(const fs::path& path) {
  std::error_code ignored;
  return fs::weakly_canonical(fs::absolute(path), ignored);
}

}  // namespace

OutputFolder::OutputFolder(fs::path folder, Names names, Rules rules, const std::vector<Item>& inputs)
    : folder_(std::move(folder)), names_(std::move(names)), rules_(rules) {
  for (const Item& item : inputs) inputs_.insert(full_path(item.path));
  prepare(folder_);
  prepare(folder_ / kRecordFolder);
}

void OutputFolder::prepare(const fs::path& folder) {
  const std::lock_guard lock(mutex_);
  if (rules_.dry_run || prepared_.contains(folder)) return;
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) throw Error("{}: cannot write there: {}", folder.string(), error.message());
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
    if (entry.path().string().ends_with(OutputFile::kPartSuffix)) OutputFile::remove_if_abandoned(entry.path());
  }
  prepared_.insert(folder);
}

Claim OutputFolder::claim(const Item& item) {
  for (int attempt = 0;; ++attempt) {
    const fs::path name = names_.for_item(item, attempt);
    Claim claim;
    claim.output = folder_ / name;
    claim.record_path = Record::path_for(folder_, name);
    claim.record.input = full_path(item.path);
    claim.record.input_id = hash_of(claim.record.input);
    claim.record.output = name;
    prepare(claim.output.parent_path());
    if (!rules_.dry_run) claim.lock = std::make_unique<OutputFile>(claim.record_path + ".lock", Overwrite(true));
    if (!settle(claim, item)) continue;
    const std::lock_guard lock(mutex_);
    if (!rules_.dry_run || promised_.insert(name).second) return claim;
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
  const bool namesake =
      fs::path(earlier->input).replace_extension() == fs::path(claim.record.input).replace_extension();
  if (rules_.skip_remuxes && namesake && !earlier->video.empty() && earlier->video == video_signature(item.path)) {
    claim.skip = "the same recording as " + file_name_of(earlier->input);
  }
  return !claim.skip.empty();
}

bool OutputFolder::is_unrecorded_name_free(Claim& claim, const Item& item) {
  if (!file_exists(claim.output)) return true;
  // Beside an input it may be a recording that this batch was not told of, so not even -y replaces it.
  if (inputs_.contains(full_path(claim.output)) ||
      same_file(claim.output.parent_path(), fs::absolute(item.path).parent_path()))
    return false;
  Overwrite(rules_.overwrite).check(claim.output);
  claim.replace = true;
  return true;
}

void OutputFolder::compare_with_earlier(Claim& claim, const Item& item, const std::string& recipe) const {
  claim.record.recipe = recipe;
  if (!claim.earlier || !file_exists(claim.output)) return;
  Record& earlier = *claim.earlier;
  const int64_t input_changed = earlier.input_stamp.changed;
  const int64_t output_changed = earlier.output_stamp.changed;
  const bool current = earlier.recipe == recipe && earlier.input_stamp.describes(item.path);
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
    throw Error("{}: the file has changed since smashpost wrote it; add -y to replace it", claim.output.string());
  }
}

}  // namespace smashpost::batch
