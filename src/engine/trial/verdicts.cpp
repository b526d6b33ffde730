#include "engine/trial/verdicts.h"

#include <nlohmann/json.hpp>

#include "base/limits.h"
#include "base/output_file.h"
#include "base/text.h"

namespace smashpost::trial {

NLOHMANN_JSON_SERIALIZE_ENUM(Verdict::Kind, {{Verdict::Kind::kUnfinished, "unfinished"},
                                             {Verdict::Kind::kFailed, "failed"},
                                             {Verdict::Kind::kWrong, "wrong"},
                                             {Verdict::Kind::kRight, "right"}})
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Verdict, kind, cause, gpu_seconds, cpu_seconds, tries, time)

Verdicts::Verdicts(const vulkan::Device& device, Log log) : log_(std::move(log)) {
  const std::string cache = platform::cache_folder();
  const std::string owner = join({device.name, device.driver, vulkan::library_version(), SMASHPOST_VERSION}, "\n");
  if (!cache.empty()) folder_ = join_path(join_path(cache, "smashpost"), "trials-" + digest(owner));
}

std::string Verdicts::path_for(const std::string& work) const { return join_path(folder_, digest(work) + ".json"); }

std::optional<Verdict> Verdicts::find(const std::string& work) const {
  if (folder_.empty()) return std::nullopt;
  try {
    const nlohmann::json json = nlohmann::json::parse(read_file(path_for(work), kMaxTextFileBytes));
    if (json.at("work") == work) return json.get<Verdict>();
  } catch (const std::exception& error) {
    log_.debug("no verdict: {}", error.what());
  }
  return std::nullopt;
}

void Verdicts::keep(const std::string& work, const Verdict& verdict) const {
  if (folder_.empty()) return;
  try {
    nlohmann::json json = verdict;
    json["work"] = work;
    make_folders(folder_);
    write_file(path_for(work), json.dump(2, ' ', false, nlohmann::json::error_handler_t::replace), Overwrite(true));
  } catch (const std::runtime_error& error) {
    log_.debug("the verdict is not kept: {}", error.what());
  }
}

void Verdicts::forget_all() const {
  if (!folder_.empty()) remove_folder(folder_);
}

}  // namespace smashpost::trial
