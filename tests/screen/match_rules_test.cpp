#include "screen/match_rules.h"

#include <map>
#include "effects/scene.h"

namespace smashpost::screen {
namespace {

/// One letter for each half second. M has the HUD, s is a scene, ? is unsure, _ is black, o is something else, m is a
/// menu and v a victory screen. x is a menu-like frame of a fast cutscene, and z a scene of one. c is a still camera
/// shot that passes for a scene. In F the damage is cleared and there are three stocks, and in K it is cleared and
/// there is one. A | puts a cut ahead of the next one.
Reading reading_of(std::string_view letters, bool is_smash = false) {
  using enum ScreenKind;
  const std::map<char, std::pair<ScreenKind, float>> meanings{
      {'M', {kMatch, 0.3F}},    {'F', {kMatch, 0.2F}}, {'K', {kMatch, 0.2F}},  {'s', {kScene, 0.31F}},
      {'?', {kUnsure, 0.29F}},  {'_', {kBlank, 0.0F}}, {'o', {kOther, 0.5F}},  {'m', {kMenu, 0.6F}},
      {'v', {kVictory, 0.75F}}, {'x', {kMenu, 0.45F}}, {'z', {kScene, 0.45F}}, {'c', {kScene, 0.9F}}};
  std::vector<ScreenSample> samples;
  for (const char letter : letters) {
    if (letter == '|') continue;
    const auto [kind, level] = meanings.at(letter);
    const float flicker = letter == 'x' || letter == 'z' ? 0.2F * static_cast<float>(samples.size() % 3) : 0;
    const OwnedFrame picture = test::frame_of(Picture({16, 9}, grey(level + flicker)), "rgb24");
    const Player player{.damage = letter == 'M' ? Player::Damage::kHurt : Player::Damage::kFresh,
                        .stocks = letter == 'M'   ? 2
                                  : letter == 'F' ? 3
                                                  : 1};
    samples.push_back({0.5 * static_cast<double>(samples.size()), kind, Thumbnail(picture.view()), 0,
                       Players(kind == kMatch ? 2 : 0, player)});
  }
  size_t index = 0;
  for (const char letter : letters) letter == '|' ? void(samples[index].change = 0.3F) : void(++index);
  return matches_from(samples, 0.5 * static_cast<double>(samples.size()), is_smash);
}

Timeline timeline_of(std::string_view letters) { return reading_of(letters).timeline; }

/// The same length as the letters without their cuts: a match's number, g for a scene that is graded, or a dot.
std::string graded(std::string_view letters) {
  const Timeline timeline = timeline_of(letters);
  std::string result;
  for (size_t i = 0; i < letters.size() - std::count(letters.begin(), letters.end(), '|'); ++i) {
    const Match* match = timeline.at(0.5 * static_cast<double>(i));
    const auto own =
        std::find_if(timeline.matches.begin(), timeline.matches.end(), [&](const Match& one) { return &one == match; });
    result += match == nullptr                ? '.'
              : own == timeline.matches.end() ? 'g'
                                              : static_cast<char>('1' + (own - timeline.matches.begin()));
  }
  return result;
}

}  // namespace

TEST_CASE("menus part matches, and a match runs from cut to cut") {
  CHECK(graded("mm|MMM|vvmm|MM|vv") == "..111....22..");
  CHECK(graded("mm|ssMMM|mm") == "..11111..");
  CHECK(graded("mm?|?MMM?|?mm") == "...11111...");
  CHECK(graded("MMss") == "1111");
  CHECK(graded("MM|__|MM") == "11..22");
}

TEST_CASE("a pause, a finish zoom and a Final Smash stay in the match") {
  CHECK(graded("MM|ss|MM") == "111111");
  CHECK(graded("MM" + std::string(60, 's') + "MM") == std::string(64, '1'));
  CHECK(graded("MM|sxxsmm?xs|MM") == std::string(13, '1'));
  CHECK(graded("MM" + std::string(30, 's') + "|mmmmmm|" + std::string(10, 's') + "MM") == std::string(50, '1'));
  CHECK(graded("MMssss|mm") == "111111..");
}

TEST_CASE("the winner's pose is left, though it looks like a scene") {
  CHECK(graded("MMM|ss|ss|vv") == "111......");
  CHECK(graded("MM|mm|ssss|vv") == "11........");
}

TEST_CASE("play with the HUD hidden is graded, and has no number") {
  CHECK(graded("mm|ssss|mm|MM|vv|mm|sss") == "..gggg..11....ggg");
  CHECK(graded("mm|s|mm|MM") == ".....11");
  CHECK(graded("mm|ssss|mm") == "..gggg..");
}

TEST_CASE("a camera shot ends a match and is left, even one that passes for a scene") {
  CHECK(graded("oooo|MMM|oooo|MM|oo") == "....111....22..");
  CHECK(graded("cccc|MMM|cccc|MM|cccc") == "....111....22....");
  CHECK(graded("MM|" + std::string(30, 'z') + "|MM") == "11" + std::string(30, '.') + "22");
  CHECK(graded("MM|zzzzzzzzzz|mm") == "11............");
  CHECK(reading_of("MM|mm|cccc|mm").doubtful_scenes.size() == 1);
}

TEST_CASE("a cutscene in other colours stays in the match, even where the recording stops in it") {
  CHECK(graded("MM|zzzzzzzz|MM") == std::string(12, '1'));
  CHECK(graded("MMMM|zz") == "111111");
}

TEST_CASE("a match ends where the damage and the stocks start again, and not at a double KO") {
  CHECK(graded("MMMMMM|FFFFFF") == "111111222222");
  CHECK(graded("FFFFMMMMMM|KKKKKK") == std::string(16, '1'));
  CHECK(graded("MMMMMM|F|MMMMMM") == std::string(13, '1'));
}

TEST_CASE("with no match, only a sign of Smash keeps anything from being graded") {
  CHECK(timeline_of("ssss|oooo|cccc").empty());
  CHECK(timeline_of("oooooo|m|oooooo").empty());
  for (const char* letters : {"m", "vvvv", "mmm|_|vvv"}) {
    CHECK(!timeline_of(letters).empty());
    CHECK(timeline_of(letters).stretches().empty());
  }
  CHECK(!reading_of("oooo", true).timeline.empty());
}

}  // namespace smashpost::screen
