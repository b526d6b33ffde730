#pragma once

#include <string>
#include <vector>

#include "jobs/batch/batch.h"

namespace smashpost::batch {

/// The lines of the closing table, and a last one of totals.
std::vector<std::string> as_table(const std::vector<Result>& results, double seconds);

std::string as_json(const std::vector<Result>& results, double seconds);
/// Whether the file is one that as_json() wrote, which a rerun may replace without being told to.
bool is_report(const std::string& path);

}  // namespace smashpost::batch
