#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace smashpost {

/// Returns a text file's bytes as 8-bit text with `\n` line ends. UTF-16 is converted if it has a byte order mark, and
/// is an Error otherwise. Other bytes that are not UTF-8 are kept, since in a comment or a title they do no harm.
std::string decode_text(std::string bytes);

/// A whole word as a finite number, whatever the locale. Takes a decimal comma and a leading plus.
std::optional<double> parse_number(std::string_view word);

std::string_view trim(std::string_view text);
std::string lower_case(std::string_view text);
std::string replace_all(std::string_view text, std::string_view from, std::string_view to);
std::vector<std::string> split(std::string_view text, char separator);
std::string join(const std::vector<std::string>& parts, std::string_view separator);

bool is_utf8(std::string_view text);
/// Returns the text for display, with U+FFFD in place of anything that is not UTF-8.
std::string valid_utf8(std::string_view text);

/// A short piece of a file that is safe to print inside a one-line message.
std::string excerpt(std::string_view text);

/// The candidate with the smallest edit distance to `word`, ignoring case.
std::string nearest_word(std::string_view word, const std::vector<std::string>& candidates);

/// Whether `word` is near enough to `known` to be a slip in typing it. Two short words that differ by a letter are
/// usually two different words, unless that letter is doubled.
bool is_slip_of(std::string_view word, std::string_view known);

/// Returns sixteen hexadecimal digits that stand for the bytes in a cache. They may differ from one build to the next.
std::string digest(std::string_view bytes);

/// `1:02:03.450`, or `2:03.450` under an hour.
std::string clock_time(double seconds);

}  // namespace smashpost
