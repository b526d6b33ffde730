#include "lut/cube.h"

#include <cfloat>
#include <iterator>

#include "base/limits.h"
#include "base/text.h"

namespace smashpost {
namespace {

/// Takes the first word off `line`. Commas and semicolons after a word only separate it from the next.
std::string_view next_word(std::string_view& line) {
  size_t length = 0;
  while (length < line.size() && line[length] != ' ' && line[length] != '\t' && line[length] != ';') ++length;
  std::string_view word = line.substr(0, length);
  line = trim(line.substr(std::min(length + 1, line.size())));
  if (word.ends_with(',')) word.remove_suffix(1);
  return word;
}

template <size_t Count>
std::array<float, Count> numbers(std::string_view line) {
  const std::string_view whole = line;
  std::array<float, Count> values{};
  for (float& value : values) {
    const std::string_view word = next_word(line);
    if (word.empty()) throw Error("expected {} number{}, found \"{}\"", Count, Count > 1 ? "s" : "", excerpt(whole));
    const std::optional<double> number = parse_number(word);
    if (!number || std::abs(*number) > FLT_MAX) throw Error("\"{}\" is not a finite number", excerpt(word));
    value = static_cast<float>(*number);
  }
  if (!line.empty()) throw Error("expected {} number{}, found \"{}\"", Count, Count > 1 ? "s" : "", excerpt(whole));
  return values;
}

Rgb triple(std::string_view line) {
  const auto [r, g, b] = numbers<3>(line);
  return {r, g, b};
}

Domain range(std::string_view line) {
  const auto [low, high] = numbers<2>(line);
  return {grey(low), grey(high)};
}

int table_size(std::string_view line, int limit, const char* kind) {
  const float size = numbers<1>(line)[0];
  if (size < 2 || size > static_cast<float>(limit) || size != std::floor(size)) {
    throw Error("a {} LUT's size is a whole number from 2 to {}, not {}", kind, limit, excerpt(line));
  }
  return static_cast<int>(size);
}

bool is_row(std::string_view line) {
  if (line[0] < 'A' || line[0] > 'z') return true;
  const std::string word = lower_case(next_word(line));
  return word == "nan" || word == "inf" || word == "infinity";
}

/// Calls `visit(line, number)` for each line that is more than blanks and a comment.
template <typename Visit>
void for_each_line(std::string_view text, Visit visit) {
  for (int number = 1; !text.empty(); ++number) {
    const std::string_view whole = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(whole.size() + 1, text.size()));
    const std::string_view line = trim(whole.substr(0, whole.find('#')));
    try {
      if (!line.empty()) visit(line, number);
    } catch (const Error& error) {
      throw Error("line {}: {}", number, error.what());
    }
  }
}

struct Header {
  int curve_size = 0;
  int cube_size = 0;
  Domain domain;
  std::optional<Domain> curve_range;
  std::optional<Domain> cube_range;
  bool video_input = false;  ///< Resolve's two flags: the table takes, or gives, 16 to 235 of 255.
  bool video_output = false;
  int unknown_keywords = 0;

  void read(std::string_view line, int number, const Log& log) {
    const std::string_view word = next_word(line);
    const std::string keyword = lower_case(word);
    if (keyword == "lut_1d_size") {
      curve_size = table_size(line, kMaxCurveSize, "1D");
    } else if (keyword == "lut_3d_size") {
      cube_size = table_size(line, kMaxCubeSize, "3D");
    } else if (keyword == "domain_min") {
      domain.min = triple(line);
    } else if (keyword == "domain_max") {
      domain.max = triple(line);
    } else if (keyword == "lut_1d_input_range") {
      curve_range = range(line);
    } else if (keyword == "lut_3d_input_range") {
      cube_range = range(line);
    } else if (keyword == "lut_in_video_range") {
      video_input = true;
    } else if (keyword == "lut_out_video_range") {
      video_output = true;
    } else if (!keyword.starts_with("title")) {
      const std::string nearest =
          nearest_word(word, {"DOMAIN_MIN", "DOMAIN_MAX", "LUT_1D_INPUT_RANGE", "LUT_3D_INPUT_RANGE",
                              "LUT_IN_VIDEO_RANGE", "LUT_OUT_VIDEO_RANGE"});
      if (is_slip_of(keyword, lower_case(nearest)))
        throw Error("unknown keyword {}; did you mean {}?", excerpt(word), nearest);
      if (++unknown_keywords <= 5) log.warn("line {}: unknown keyword {} is ignored", number, excerpt(word));
    }
  }
  [[nodiscard]] size_t rows() const { return curve_size + static_cast<size_t>(cube_size) * cube_size * cube_size; }
};

Domain checked(const Domain& domain) {
  const Rgb span = domain.max - domain.min;
  if (min_channel(span) < FLT_MIN || max_channel(span) > FLT_MAX)
    throw Error("the input range's maximum must lie above its minimum");
  return domain;
}

bool uniform(const Domain& domain) { return domain.min == grey(domain.min.r) && domain.max == grey(domain.max.r); }

/// Makes a LUT for video range one that takes and gives full range.
void to_full_range(Lut& lut, const Header& header) {
  const auto full = [](Rgb video) { return (video * 255 - grey(16)) / 219; };
  if (header.video_input) {
    Domain& domain = lut.shaper ? lut.shaper->domain : lut.cube.value().domain;
    domain = checked({full(domain.min), full(domain.max)});
  }
  if (!header.video_output) return;
  for (Rgb& value : lut.cube ? lut.cube->nodes : lut.shaper.value().entries) {
    value = full(value);
    if (!std::isfinite(value.r + value.g + value.b)) throw Error("a value is too large for LUT_OUT_VIDEO_RANGE");
  }
}

}  // namespace

ParsedLut parse_cube(std::string bytes, const Log& log) {
  const std::string text = decode_text(std::move(bytes));
  if (lower_case(text.substr(0, 1 << 16)).find("lut_") == std::string::npos && text.find("LUT_") == std::string::npos) {
    throw Error("no LUT_3D_SIZE or LUT_1D_SIZE line: this is not a .cube LUT");
  }
  // Keywords may come anywhere, so they are all read before the first row is stored.
  Header header;
  size_t present = 0;
  for_each_line(text, [&](std::string_view line, int number) {
    if (is_row(line)) {
      ++present;
    } else {
      header.read(line, number, log);
    }
  });
  if (header.rows() == 0) throw Error("no LUT_3D_SIZE or LUT_1D_SIZE line: this is not a .cube LUT");

  std::vector<Rgb> rows;
  rows.reserve(std::min(present, header.rows()));
  int last_line = 0;
  for_each_line(text, [&](std::string_view line, int number) {
    last_line = number;
    if (!is_row(line)) return;
    if (rows.size() == header.rows())
      throw Error("too many rows: the size calls for {} and there are {}", header.rows(), present);
    rows.push_back(triple(line));
  });
  if (rows.size() < header.rows())
    throw Error("line {}: too few rows: the file is cut short after {} of {}", last_line, rows.size(), header.rows());

  Lut lut;
  if (header.curve_size > 0) {
    lut.shaper =
        Lut1d{{rows.begin(), rows.begin() + header.curve_size}, checked(header.curve_range.value_or(header.domain))};
    rows.erase(rows.begin(), rows.begin() + header.curve_size);
  } else if (header.curve_range) {
    log.warn("LUT_1D_INPUT_RANGE is ignored: the file has no 1D table");
  }
  if (header.cube_size > 0) {
    lut.cube = Lut3d{header.cube_size, std::move(rows),
                     checked(header.cube_range.value_or(lut.shaper ? Domain{} : header.domain))};
  }
  to_full_range(lut, header);
  return {std::move(lut), header.video_input || header.video_output ? "cube, for video range" : "cube"};
}

std::string encode_cube(const Lut& lut) {
  std::string text;
  const auto row = [&](const char* keyword, Rgb c) { text += fmt::format("{}{} {} {}\n", keyword, c.r, c.g, c.b); };
  const auto header = [&](const char* kind, size_t size, const Domain& domain) {
    text += fmt::format("LUT_{}_SIZE {}\n", kind, size);
    if (domain == Domain{}) return;
    if (lut.shaper && lut.cube && uniform(domain)) {
      text += fmt::format("LUT_{}_INPUT_RANGE {} {}\n", kind, domain.min.r, domain.max.r);
    } else {
      row("DOMAIN_MIN ", domain.min);
      row("DOMAIN_MAX ", domain.max);
    }
  };
  if (lut.shaper) header("1D", lut.shaper->entries.size(), lut.shaper->domain);
  if (lut.cube) header("3D", lut.cube->size, lut.cube->domain);
  if (lut.shaper) {
    for (const Rgb& entry : lut.shaper->entries) row("", entry);
  }
  if (lut.cube) {
    for (const Rgb& node : lut.cube->nodes) row("", node);
  }
  return text;
}

}  // namespace smashpost
