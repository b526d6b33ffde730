#include "jobs/batch/record.h"

#include <fstream>
#include <nlohmann/json.hpp>

#include "base/error.h"
#include "base/output_file.h"

namespace smashpost::batch {
namespace {

constexpr int kFormatVersion = 1;

}  // namespace

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Stamp, size, changed, hash)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Record, input, input_id, input_stamp, video, recipe, output, output_stamp,
                                   replaced_stamp)

std::filesystem::path Record::path_for(const std::filesystem::path& folder, const std::filesystem::path& output) {
  return folder / kRecordFolder / (hash_of(output.string()) + ".json");
}

std::optional<Record> Record::load(const std::string& path) {
  try {
    const nlohmann::json json = nlohmann::json::parse(std::ifstream(path));
    if (const int version = json.at("version"); version > kFormatVersion) {
      throw Error("{}: this record is in format {}, from a later smashpost; upgrade, or use another output folder",
                  path, version);
    }
    return json.get<Record>();
  } catch (const nlohmann::json::exception&) {
    return std::nullopt;
  }
}

void Record::save(const std::string& path) const {
  nlohmann::json json = *this;
  json["version"] = kFormatVersion;
  write_file(path, json.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + "\n", Overwrite(true));
}

}  // namespace smashpost::batch
