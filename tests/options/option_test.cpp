#include "config/table.h"
#include "options/option_string.h"
#include "support.h"

namespace smashpost {

using Catch::Contains;

TEST_CASE("times are read as FFmpeg reads them") {
  const auto [text, seconds] = GENERATE(table<const char*, double>({{"1.5", 1.5},
                                                                    {"1,5", 1.5},
                                                                    {"2:03.25", 123.25},
                                                                    {"1:00:01", 3601},
                                                                    {"200ms", 0.2},
                                                                    {"3s", 3},
                                                                    {"500us", 0.0005}}));
  CHECK(parse_time("t", text) == Approx(seconds));
  for (const char* bad : {"", "-1", "1:2:3:4", "soon", "1e30"})
    CHECK_THROWS_WITH(parse_time("t", bad), Contains("-t "));
}

TEST_CASE("an option string keeps quoted and escaped colons") {
  const std::vector<Assignment> parsed = parse_option_string(R"(lut='C:/a b.cube':baked_lut=d\:e:lut_at=1=x)");
  REQUIRE(parsed.size() == 3);
  CHECK((parsed[0].name == "lut" && parsed[0].value == "C:/a b.cube"));
  CHECK(parsed[1].value == "d:e");
  CHECK((parsed[2].name == "lut_at" && parsed[2].value == "1=x"));
  CHECK_THROWS_AS(parse_option_string("lut"), UsageError);
}

TEST_CASE("a value is stored in its plain form") {
  const auto [name, given, stored] = GENERATE(
      table<const char*, const char*, const char*>({{"AA", "x", ""},
                                                    {"tonemap", "AGX_Punchy", "agx-punchy"},
                                                    {"grain_color", "yes", "1"},
                                                    {"pixelize", "+8", "8"},
                                                    {"size", "640X360", "640x360"},
                                                    {"exposure", "Auto", "auto"},
                                                    {"vignette", " 0,5 ", "0.5"},
                                                    {"dof-near", "1.5,2", "1.5,2"},
                                                    {"hud", "1,2,3,4+5,6,7,8", "1,2,3,4+5,6,7,8"},
                                                    {"hud", "1,2,3,4+a+b.png+game+c.PNG", "game+a+b.png+c.PNG+1,2,3,4"},
                                                    {"hud", "game+auto", "auto"},
                                                    {"game", "1,2,30,40", "1,2,30,40"},
                                                    {"lut-at", "1:30=a.cube", "90=a.cube"}}));
  Settings settings;
  const OptionTable options = processing_options(settings);
  if (*stored == '\0') {
    CHECK_THROWS_WITH(options.at(name), Contains("did you mean -aa?"));
  } else {
    options.at(name).set(given);
    CHECK(options.at(name).value() == stored);
  }
}

TEST_CASE("a bad value names its option") {
  const auto [name, given] = GENERATE(table<std::string, const char*>({{"aa", "msaa"},
                                                                       {"vignette", "2"},
                                                                       {"vignette", "nan"},
                                                                       {"pixelise", "2.5"},
                                                                       {"size", "640"},
                                                                       {"size", "16384x16384"},
                                                                       {"dof-near", "1"},
                                                                       {"hud", "1,2,3"},
                                                                       {"lut-at", "a.cube"},
                                                                       {"exposure", "bright"}}));
  Settings settings;
  const OptionTable options = processing_options(settings);
  CHECK_THROWS_MATCHES(options.at(name).set(given), UsageError,
                       Catch::Predicate<UsageError>([name = name](const UsageError& error) {
                         return std::string(error.what()).starts_with("-" + name);
                       }));
}

TEST_CASE("every option takes its own default back") {
  Settings settings;
  const OptionTable options = processing_options(settings);
  for (const Option& option : options.rows()) {
    const std::vector<std::string> values = option.get();
    for (const std::string& value : values) option.set(value);
    CHECK(option.get() == values);
  }
}

}  // namespace smashpost
