#include "media/sequence.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include <cctype>
#include "base/file.h"
#include "base/text.h"
#include "platform/files.h"

namespace smashpost::media {

std::optional<Sequence> Sequence::parse(const std::string& pattern) {
  for (size_t percent = pattern.find('%', folder_of(pattern).size()); percent != std::string::npos;
       percent = pattern.find('%', percent + 1)) {
    const size_t end = pattern.find_first_not_of("0123456789", percent + 1);
    if (end == std::string::npos || pattern[end] != 'd' || end - percent > 3) continue;
    // In `100%done` and in the `%20` of an address, the d only starts a word.
    const bool starts_word =
        end + 1 < pattern.size() && std::isalpha(static_cast<unsigned char>(pattern[end + 1])) != 0;
    if (starts_word && pattern[percent + 1] != '0') continue;
    Sequence sequence;
    sequence.before_ = pattern.substr(0, percent);
    sequence.after_ = pattern.substr(end + 1);
    std::from_chars(&pattern[percent + 1], &pattern[end], sequence.digits_);
    return sequence;
  }
  return std::nullopt;
}

std::string Sequence::path(int number) const {
  return fmt::format("{}{:0{}}{}", before_, number, std::max(digits_, 1), after_);
}

std::vector<int> Sequence::numbers() const {
  const std::string prefix = file_name_of(before_);
  const std::string folder = before_.substr(0, before_.size() - prefix.size());
  std::vector<int> found;
  for (const std::string& name :
       platform::names_in(folder.empty() ? "." : folder).value_or(std::vector<std::string>())) {
    if (!name.starts_with(prefix)) continue;
    int number = -1;
    std::from_chars(name.data() + prefix.size(), name.data() + name.size(), number);
    if (number >= 0 && folder + name == path(number)) found.push_back(number);
  }
  std::ranges::sort(found);
  return found;
}

std::string Sequence::ffmpeg_pattern() const {
  return fmt::format("{}%0{}d{}", replace_all(before_, "%", "%%"), digits_, replace_all(after_, "%", "%%"));
}

}  // namespace smashpost::media
