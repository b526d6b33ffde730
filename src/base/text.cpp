#include "base/text.h"

#include <fmt/core.h>

#include <utf8cpp/utf8.h>
#include <algorithm>
#include <charconv>
#include <climits>
#include <cmath>
#include <numeric>
#include <utility>
#include "base/error.h"

namespace smashpost {
namespace {

/// Converts UTF-16 to UTF-8. The text must start with its byte order mark.
std::string from_utf16(std::string_view bytes) {
  const int high = bytes.starts_with('\xFE') ? 0 : 1;
  std::u16string units;
  for (size_t i = 0; i + 1 < bytes.size(); i += 2)
    units +=
        static_cast<char16_t>(static_cast<uint8_t>(bytes[i + high]) << 8 | static_cast<uint8_t>(bytes[i + 1 - high]));
  try {
    return utf8::utf16to8(units);
  } catch (const utf8::exception&) {
    throw Error("this UTF-16 text is damaged; save the file as UTF-8");
  }
}

int edit_distance(std::string_view from, std::string_view to) {
  std::vector<int> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    int diagonal = row[0]++;
    for (size_t j = 1; j < row.size(); ++j) {
      const int best = std::min({row[j] + 1, row[j - 1] + 1, diagonal + static_cast<int>(letter != to[j - 1])});
      diagonal = std::exchange(row[j], best);
    }
  }
  return row.back();
}

}  // namespace

std::string decode_text(std::string bytes) {
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) bytes = from_utf16(bytes);
  if (bytes.find('\0') < 2)
    throw Error("this is not UTF-8 text, and it has no byte order mark; save the file as UTF-8");
  while (bytes.starts_with("\xEF\xBB\xBF")) bytes.erase(0, 3);
  if (bytes.ends_with('\x1A')) bytes.pop_back();  // The DOS end-of-file mark.
  if (bytes.find("\xC2\xA0") != std::string::npos) bytes = replace_all(bytes, "\xC2\xA0", " ");  // Pasted from a page.
  if (bytes.find('\r') != std::string::npos) {
    bytes = replace_all(bytes, "\r\n", "\n");
    std::replace(bytes.begin(), bytes.end(), '\r', '\n');
  }
  return bytes;
}

std::optional<double> parse_number(std::string_view word) {
  if (word.starts_with('+')) word.remove_prefix(1);
  double value = 0;
  const char* end = word.data() + word.size();
  const auto [stop, error] = std::from_chars(word.data(), end, value);
  if (error != std::errc() || !std::isfinite(value)) return std::nullopt;
  if (stop == end) return value;
  if (*stop == ',' && word.find('.') == std::string_view::npos) return parse_number(replace_all(word, ",", "."));
  return std::nullopt;
}

std::string_view trim(std::string_view text) {
  const auto blank = [](char c) { return c == ' ' || (c >= '\t' && c <= '\r'); };
  while (!text.empty() && blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && blank(text.back())) text.remove_suffix(1);
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

std::string replace_all(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  for (size_t found = text.find(from); found != std::string_view::npos; found = text.find(from)) {
    result.append(text.substr(0, found)).append(to);
    text.remove_prefix(found + from.size());
  }
  return result.append(text);
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts;
  for (size_t found = text.find(separator); found != std::string_view::npos; found = text.find(separator)) {
    parts.emplace_back(text.substr(0, found));
    text.remove_prefix(found + 1);
  }
  parts.emplace_back(text);
  return parts;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (size_t i = 0; i < parts.size(); ++i) text.append(i > 0 ? separator : "").append(parts[i]);
  return text;
}

bool is_utf8(std::string_view text) { return utf8::is_valid(text); }

std::string valid_utf8(std::string_view text) { return utf8::replace_invalid(text); }

std::string excerpt(std::string_view text) {
  constexpr size_t kLength = 40;
  std::string shown(text.substr(0, kLength));
  std::replace_if(
      shown.begin(), shown.end(), [](char c) { return c < ' ' || c > '~'; }, '?');
  return text.size() > kLength ? shown + "..." : shown;
}

std::string nearest_word(std::string_view word, const std::vector<std::string>& candidates) {
  const std::string wanted = lower_case(word.substr(0, 64));
  std::string nearest;
  int least = INT_MAX;
  for (const std::string& candidate : candidates) {
    const int distance = edit_distance(wanted, lower_case(candidate));
    if (distance < least) {
      least = distance;
      nearest = candidate;
    }
  }
  return nearest;
}

bool is_slip_of(std::string_view word, std::string_view known) {
  std::string typed = lower_case(word.substr(0, 64));
  std::string meant = lower_case(known);
  const int distance = edit_distance(typed, meant);
  if (meant.size() > 2 && std::ranges::is_permutation(typed, meant)) return distance <= 2;
  if (std::min(typed.size(), meant.size()) > 2 &&
      distance <= static_cast<int>(std::max(typed.size(), meant.size()) / 4))
    return true;
  for (std::string* text : {&typed, &meant}) text->erase(std::unique(text->begin(), text->end()), text->end());
  return typed == meant;
}

std::string digest(std::string_view bytes) { return fmt::format("{:016x}", std::hash<std::string_view>()(bytes)); }

std::string clock_time(double seconds) {
  const int64_t ms = std::llround(std::max(seconds, 0.0) * 1000);
  const std::string tail = fmt::format("{:02}.{:03}", ms / 1000 % 60, ms % 1000);
  const int64_t minutes = ms / 60000;
  return minutes >= 60 ? fmt::format("{}:{:02}:{}", minutes / 60, minutes % 60, tail)
                       : fmt::format("{}:{}", minutes, tail);
}

}  // namespace smashpost
