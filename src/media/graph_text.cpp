#include "media/graph_text.h"

extern "C" {
#include <libavutil/avstring.h>
}

#include <algorithm>
#include <cstring>

#include "base/file.h"
#include "media/av.h"

namespace smashpost::media {
namespace {

/// Reads as far as any of `marks`, and takes one level of FFmpeg's quoting off what it returns.
std::string take_token(const char*& rest, const char* marks) {
  const std::unique_ptr<char, void (*)(void*)> token(allocated(av_get_token(&rest, marks)), av_free);
  return token.get();
}

/// Passes over labels such as `[in]`, and returns whether there were any.
bool skip_labels(const char*& rest) {
  constexpr const char* kSpaces = " \n\t\r";
  bool found = false;
  for (rest += std::strspn(rest, kSpaces); *rest == '['; rest += std::strspn(rest, kSpaces)) {
    rest += std::strcspn(rest, "]");
    if (*rest != 0) ++rest;
    found = true;
  }
  return found;
}

std::vector<std::string> options_in(const std::string& arguments) {
  std::vector<std::string> options;
  for (const char* rest = arguments.c_str(); *rest != 0; rest += *rest != 0 ? 1 : 0)
    options.push_back(take_token(rest, ":"));
  return options;
}

}  // namespace

GraphText::GraphText(std::string text) : text_(std::move(text)) {
  for (const char* rest = text_.c_str(); *rest != 0; rest += *rest != 0 ? 1 : 0) {
    Filter& filter = filters_.emplace_back();
    skip_labels(rest);
    const std::string name = take_token(rest, "=,;[");
    filter.name = name.substr(0, name.find('@'));
    if (*rest == '=') filter.options = options_in(take_token(++rest, "[],;"));
    skip_labels(rest);
  }
}

std::vector<std::string> GraphText::files() const {
  std::vector<std::string> files;
  for (const Filter& filter : filters_) {
    for (const std::string& option : filter.options) {
      const std::string value = option.substr(option.find('=') + 1);
      if (is_file(option) || is_file(value)) files.push_back(is_file(option) ? option : value);
    }
  }
  return files;
}

bool GraphText::has_filter_like(std::initializer_list<std::string_view> parts) const {
  return std::ranges::any_of(filters_, [&](const Filter& filter) {
    return std::ranges::any_of(parts,
                               [&](std::string_view part) { return filter.name.find(part) != std::string::npos; });
  });
}

bool GraphText::sets(std::string_view option) const {
  const auto is_it = [&](const std::string& given) { return given.starts_with(std::string(option) + "="); };
  return std::ranges::any_of(filters_,
                             [&](const Filter& filter) { return std::ranges::any_of(filter.options, is_it); });
}

}  // namespace smashpost::media
