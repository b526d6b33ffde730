#include "screen/match_rules.h"

#include "effects/scene.h"

namespace smashpost::screen {
namespace {

/// One letter for each half second: M has the HUD, s is a scene, ? is unsure, _ is black, m is a menu and v a victory
/// screen. x is a menu-like frame of a fast cutscene. A | puts a cut ahead of the next one.
Timeline timeline_of(std::string_view letters) {
  std::vector<ScreenSample> samples;
  for (const char letter : letters) {
    if (letter == '|') continue;
    const size_t index = std::string_view("Ms?_mvx").find(letter);
    const float level =
        letter == 'x' ? 0.3F * static_cast<float>(samples.size() % 3) : 0.15F * static_cast<float>(index);
    const OwnedFrame picture = test::frame_of(Picture({16, 9}, grey(level)), "rgb24");
    samples.push_back({0.5 * static_cast<double>(samples.size()),
                       letter == 'x' ? ScreenKind::kMenu : static_cast<ScreenKind>(index), Thumbnail(picture.view())});
  }
  size_t index = 0;
  for (const char letter : letters) letter == '|' ? void(samples[index].change = 0.3F) : void(++index);
  return matches_from(samples, 0.5 * static_cast<double>(samples.size()));
}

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
  CHECK(timeline_of("mm|ssss|mm").empty());
}

}  // namespace smashpost::screen
