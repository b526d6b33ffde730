#include "media/graph_text.h"

extern "C" {
#include <libavutil/avstring.h>
}

#include "base/file.h"
#include "media/av.h"

namespace smashpost::media {
namespace {

/// Splits a text at any of `marks`, and takes one level of FFmpeg's quoting off each part.
std::vector<std::string> tokens_of(const std::string& text, const char* marks) {
  std::vector<std::string> tokens;
  for (const char* rest = text.c_str(); *rest != 0; rest += *rest != 0 ? 1 : 0) {
    const std::unique_ptr<char, void (*)(void*)> token(allocated(av_get_token(&rest, marks)), av_free);
    tokens.emplace_back(token.get());
  }
  return tokens;
}

}  // namespace

std::vector<std::string> files_in_graph(const std::string& filters) {
  std::vector<std::string> files;
  for (const std::string& filter : tokens_of(filters, "[],;")) {
    const size_t equals = filter.find('=');
    if (equals == std::string::npos) continue;
    for (const std::string& option : tokens_of(filter.substr(equals + 1), ":")) {
      const std::string value = option.substr(option.find('=') + 1);
      if (is_file(option) || is_file(value)) files.push_back(is_file(option) ? option : value);
    }
  }
  return files;
}

}  // namespace smashpost::media
