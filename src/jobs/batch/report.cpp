#include "jobs/batch/report.h"

#include <nlohmann/json.hpp>

#include "base/text.h"

namespace smashpost::batch {
namespace {

using Json = nlohmann::ordered_json;
constexpr const char* kKind = "smashpost batch report";

ptrdiff_t count_of(const std::vector<Result>& results, std::string_view status) {
  return std::count_if(results.begin(), results.end(),
                       [&](const Result& result) { return result.status_name() == status; });
}

}  // namespace

std::vector<std::string> as_table(const std::vector<Result>& results, double seconds) {
  std::vector<std::string> lines{fmt::format("{:10} {:>8} {:>8}  {}", "status", "frames", "seconds", "file")};
  for (const Result& result : results) {
    std::string file = result.input;
    if (!result.output.empty() && result.status != Result::Status::kFailed) file += " > " + result.output;
    if (result.match_outputs.size() > 1) file += fmt::format(" and {} more", result.match_outputs.size() - 1);
    const std::string_view reason =
        std::string_view(result.reason)
            .substr(result.reason.starts_with(result.input + ": ") ? result.input.size() + 2 : 0);
    if (!reason.empty()) file += fmt::format(" ({})", reason);
    if (!result.warnings.empty()) file += " (with warnings)";
    lines.push_back(fmt::format("{:10} {:8} {:8.1f}  {}", result.status_name(), result.frames, result.seconds, file));
  }
  std::vector<std::string> totals;
  for (const std::string_view status : {"done", "skipped", "failed", "unfinished"}) {
    const ptrdiff_t count = count_of(results, status);
    if (count > 0 || status != "unfinished") totals.push_back(fmt::format("{} {}", count, status));
  }
  lines.push_back(fmt::format("{} in {:.1f} s", join(totals, ", "), seconds));
  return lines;
}

std::string as_json(const std::vector<Result>& results, double seconds) {
  const auto or_null = [](const std::string& text) { return text.empty() ? Json() : Json(text); };
  Json report{{"kind", kKind}, {"version", 1}, {"seconds", seconds}};
  for (const char* status : Result::kStatusNames) report[status] = count_of(results, status);
  report["files"] = Json::array();
  for (const Result& result : results) {
    report["files"].push_back({{"input", result.input},
                               {"output", or_null(result.output)},
                               {"status", result.status_name()},
                               {"reason", or_null(result.reason)},
                               {"warnings", result.warnings},
                               {"frames", result.frames},
                               {"seconds", result.seconds}});
    if (!result.match_outputs.empty()) report["files"].back()["outputs"] = result.match_outputs;
  }
  return report.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

bool is_report(const std::string& path) {
  constexpr size_t kLargest = size_t{256} << 20;
  try {
    const Json json = is_file(path) ? Json::parse(read_file(path, kLargest), nullptr, false) : Json();
    return json.is_object() && json.contains("kind") && json["kind"] == kKind;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace smashpost::batch
