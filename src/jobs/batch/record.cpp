#include "jobs/batch/record.h"

#include <nlohmann/json.hpp>

#include "base/limits.h"
#include "base/output_file.h"

namespace smashpost::batch {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Digest, size, hash)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Stamp, size, changed, hash)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Record, input, input_id, input_stamp, video, recipe, output, output_stamp,
                                   replaced_stamp)

std::string Record::path_for(const std::string& folder, const std::string& output) {
  return join_path(join_path(folder, kRecordFolder), hash_of(platform::name_key(output)) + ".json");
}

std::optional<Record> Record::load(const std::string& path) {
  std::string text;
  try {
    text = read_file(path, kMaxTextFileBytes);
  } catch (const Error&) {
    return std::nullopt;
  }
  try {
    const nlohmann::json json = nlohmann::json::parse(text);
    if (const int version = json.at("version"); version > kFormatVersion) {
      throw Error("{}: this record is in format {}, from a later smashpost; upgrade, or use another output folder",
                  path, version);
    }
    auto record = json.get<Record>();
    record.version = json.at("version");
    record.pictures = json.value("pictures", 0);
    record.matches = json.value("matches", 0);
    record.tracks = json.value("tracks", std::vector<Digest>());
    return record;
  } catch (const nlohmann::json::exception&) {
    return std::nullopt;
  }
}

void Record::save(const std::string& path) const {
  nlohmann::json json = *this;
  if (matches > 0) json["matches"] = matches;
  if (!tracks.empty()) json["tracks"] = tracks;
  json["pictures"] = pictures;
  json["version"] = kFormatVersion;
  write_file(path, json.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + "\n", Overwrite(true));
}

}  // namespace smashpost::batch
