#pragma once

#include "jobs/batch/names.h"
#include "jobs/batch/record.h"
#include "media/read/video_reader.h"
#include "plan/planner.h"

// This file holds all that a batch knows of what version 0.1.0 made and recorded.
namespace smashpost::batch {

/// Returns `recipe` as version 0.1.0 would have fingerprinted it under each name that its options had there.
std::vector<Fingerprint> under_former_names(const Fingerprint& recipe);

/// Whether version 0.1.0 gave this input another shape or other colours all over, so that its frames cannot be followed
/// by today's.
bool look_has_changed(const media::VideoReader& reader, const Planner& planner);

/// Whether it gave this input any other picture or sound. It may scan the input.
bool result_has_changed(const std::string& input, const Recipe& recipe);

/// Brings a record of format 1 up to date. If it was made by an earlier form of `recipe`, it gets that recipe's hash.
Record migrated(Record record, const Fingerprint& recipe);

/// Returns the record of the item's finished output, if one in format 1 has it under a name that `names` no longer
/// gives. There, `{lut}` could be the file name of a pack's LUT, which is the same for every stage.
std::optional<Record> finished_under_former_name(const std::string& folder, const Names& names, const Item& item,
                                                 int match, const Fingerprint& recipe, const std::stop_token& stop);

}  // namespace smashpost::batch
