#include "lut/cube.h"

#include "base/text.h"
#include "support.h"

namespace smashpost {
namespace {

using Catch::Contains;

const std::string kRows = "0 0 0\n1.5 0 0\n0 1 0\n1 1 0\n-0.25 0 1\n1 0 1\n0 1 1\n1 1 0.5\n";
const std::string kClean = "TITLE \"look\"\nLUT_3D_SIZE 2\n" + kRows;

std::string as_utf16(const std::string& text, bool big_endian) {
  std::string bytes;
  for (const char c : text) bytes += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return bytes;
}

Lut parse(const std::string& text) { return parse_cube(text, Log()).lut; }

}  // namespace

TEST_CASE("every saved form of a .cube gives the clean file's table") {
  const std::vector<Rgb> expected{{0, 0, 0},     {1.5, 0, 0}, {0, 1, 0}, {1, 1, 0},
                                  {-0.25, 0, 1}, {1, 0, 1},   {0, 1, 1}, {1, 1, 0.5}};
  const std::vector<std::string> forms{kClean,
                                       replace_all(kClean, "\n", "\r\n"),
                                       replace_all(kClean, "\n", "\r"),
                                       "\xEF\xBB\xBF" + kClean,
                                       "\xFF\xFE" + as_utf16(kClean, false),
                                       "\xFE\xFF" + as_utf16(kClean, true),
                                       replace_all(kClean, "look", "caf\xE9 #1"),
                                       replace_all(kClean, "\"", ""),
                                       replace_all(kClean, " ", "\t"),
                                       replace_all(kClean, "\n", "\n   "),
                                       replace_all(kClean, "\n", " # note\n\n# more\n"),
                                       replace_all(kClean, "1.5", "1.5000000000"),
                                       replace_all(kClean, "1.5", "+15E-1"),
                                       lower_case(kClean),
                                       kRows + "LUT_3D_SIZE 2\nTITLE late",
                                       "DOMAIN_MAX 1 1 1\nLUT_3D_SIZE 2\nDOMAIN_MIN 0 0 0\n" + kRows,
                                       "LUT_1D_INPUT_RANGE 0 4\n" + kClean,
                                       kClean.substr(0, kClean.size() - 1),
                                       replace_all(kClean, ".", ",")};
  for (const std::string& form : forms) {
    CAPTURE(form);
    const Lut lut = parse(form);
    CHECK(lut.cube.value().nodes == expected);
    CHECK(lut.cube->domain == Domain{});
  }
}

TEST_CASE("a .cube warns of what it ignores") {
  std::string said;
  parse_cube("COLOUR_SPACE x\nLUT_1D_INPUT_RANGE 0 4\n" + kClean,
             Log([&](Level, const std::string& line) { said += line; }));
  CHECK_THAT(said, Contains("line 1: unknown keyword COLOUR_SPACE") && Contains("LUT_1D_INPUT_RANGE is ignored"));
}

TEST_CASE("a bad .cube is an error with its line") {
  CHECK_THROWS_WITH(parse(kClean + "1 1 1\n"), Contains("line 11: too many rows"));
  CHECK_THROWS_WITH(parse(replace_all(kClean, "1 0 1\n", "")), Contains("line 9: too few rows"));
  CHECK_THROWS_WITH(parse(replace_all(kClean, "1.5", "NaN")), Contains("line 4") && Contains("finite"));
  CHECK_THROWS_WITH(parse(replace_all(kClean, "1.5", "1e39")), Contains("line 4"));
  CHECK_THROWS_WITH(parse(replace_all(kClean, "1.5 0 0", "1.5 0")), Contains("line 4: expected 3 numbers"));
  CHECK_THROWS_WITH(parse("LUT_3D_SIZE 257\n"), Contains("line 1") && Contains("256"));
  CHECK_THROWS_WITH(parse("LUT_1D_SIZE 99999999999\n"), Contains("65536"));
  CHECK_THROWS_WITH(parse("DOMAIN_MAX 0 1 1\n" + kClean), Contains("maximum"));
}

TEST_CASE("public .cube files give what ociochecklut gives", "[data]") {
  const std::vector<std::pair<std::string, Rgb>> files{
      {"iridas_3d", {0.25, 0, 1.5}}, {"iridas_1d", {0.5, -2, 1}}, {"resolve_1d3d", {0.3625F, 0.4F, 0.41875F}}};
  for (const auto& [name, expected] : files) {
    const auto bytes = test::reference_file("luts/" + name + ".cube");
    CHECK(test::distance(parse(bytes).apply({0.25, 0.5, 0.75}, Interpolation::kTetrahedral), expected) < 1e-6);
    CHECK(test::distance(parse(encode_cube(parse(bytes))).apply({0.25, 0.5, 0.75}, Interpolation::kTetrahedral),
                         expected) < 1e-6);
  }
}

}  // namespace smashpost
