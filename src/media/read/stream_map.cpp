#include "media/read/stream_map.h"

#include <algorithm>

#include "base/error.h"

namespace smashpost::media {

std::vector<int> mapped_streams(AVFormatContext& input, const std::vector<std::string>& maps, const std::string& name) {
  std::vector<int> picked;
  for (const std::string& map : maps) {
    const bool removes = map.starts_with('-');
    const bool optional = map.ends_with('?');
    const std::string spec = map.substr(removes ? 1 : 0, map.size() - (removes ? 1 : 0) - (optional ? 1 : 0));
    if (spec != "0" && !spec.starts_with("0:"))
      throw UsageError("-map {}: expected tracks of input 0, such as 0:v, 0:a:1 or -0:s", map);
    bool found = false;
    for (int i = 0; i < static_cast<int>(input.nb_streams); ++i) {
      const int matches = spec == "0" ? 1 : avformat_match_stream_specifier(&input, input.streams[i], &spec[2]);
      if (matches < 0) throw UsageError("-map {}: this is not a way to name tracks that FFmpeg knows", map);
      if (matches == 0) continue;
      found = true;
      if (removes) std::erase(picked, i);
      if (!removes) picked.push_back(i);
    }
    if (!found && !optional && !removes) throw UsageError("-map {}: {} has no such track", map, name);
  }
  return picked;
}

}  // namespace smashpost::media
