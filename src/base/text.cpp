#include "base/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <climits>
#include <cmath>
#include <numeric>
#include <utility>

namespace smashpost {
namespace {

void append_utf8(std::string& text, char32_t code) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  const int tail = 1 + static_cast<int>(code >= 0x800) + static_cast<int>(code >= 0x10000);
  text += static_cast<char>((0xFF80U >> tail) | (code >> (6 * tail)));
  for (int i = tail - 1; i >= 0; --i) text += static_cast<char>(0x80U | ((code >> (6 * i)) & 0x3FU));
}

std::string from_utf16(std::string_view bytes, bool big_endian) {
  const auto unit = [&](size_t i) -> char32_t {
    const auto first = static_cast<unsigned char>(bytes[i]);
    const auto second = static_cast<unsigned char>(bytes[i + 1]);
    return big_endian ? first << 8 | second : second << 8 | first;
  };
  std::string text;
  for (size_t i = 0; i + 1 < bytes.size(); i += 2) {
    char32_t code = unit(i);
    if ((code & 0xFC00U) == 0xD800 && i + 3 < bytes.size() && (unit(i + 2) & 0xFC00U) == 0xDC00) {
      i += 2;
      code = 0x10000 + ((code & 0x3FFU) << 10) + (unit(i) & 0x3FFU);
    }
    append_utf8(text, code);
  }
  return text;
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
  // Without a BOM, UTF-16 shows in the zero half of its first ASCII characters.
  const auto zeros_at = [&](size_t i) {
    return bytes.size() >= 4 && bytes[i] == 0 && bytes[i + 2] == 0 && bytes[1 - i] != 0;
  };
  if (bytes.starts_with("\xFF\xFE") || zeros_at(1)) {
    bytes = from_utf16(bytes, false);
  } else if (bytes.starts_with("\xFE\xFF") || zeros_at(0)) {
    bytes = from_utf16(bytes, true);
  }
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

std::string valid_utf8(std::string_view text) {
  std::string valid;
  while (!text.empty()) {
    const auto lead = static_cast<unsigned char>(text[0]);
    const size_t length = std::clamp<size_t>(std::countl_one(lead), 1, 4);
    char32_t code = length == 1 ? lead : lead & (0x7FU >> length);
    for (const char c : text.substr(1, length - 1)) code = code << 6 | (static_cast<unsigned char>(c) & 0x3FU);
    // It is UTF-8 if writing the character gives the same bytes.
    std::string again;
    append_utf8(again, code);
    const bool sound =
        text.starts_with(again) && again.size() == length && code <= 0x10FFFF && (code & ~0x7FFU) != 0xD800;
    append_utf8(valid, sound ? code : lead);
    text.remove_prefix(sound ? length : 1);
  }
  return valid;
}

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

std::string clock_time(double seconds) {
  const int64_t ms = std::llround(std::max(seconds, 0.0) * 1000);
  const std::string tail = fmt::format("{:02}.{:03}", ms / 1000 % 60, ms % 1000);
  const int64_t minutes = ms / 60000;
  return minutes >= 60 ? fmt::format("{}:{:02}:{}", minutes / 60, minutes % 60, tail)
                       : fmt::format("{}:{}", minutes, tail);
}

}  // namespace smashpost
