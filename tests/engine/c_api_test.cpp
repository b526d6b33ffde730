#include "engine/instance.h"

using Catch::Contains;

TEST_CASE("the C API reports bad options and frames, and keeps what worked") {
  const Instance filter = create();
  const auto error = [&] { return std::string(smashpost_last_error(filter.get())); };
  Picture in;
  Picture out;
  CHECK(smashpost_set_option(filter.get(), "lut_strenght", "1") == SMASHPOST_BAD_OPTION);
  CHECK_THAT(error(), Contains("lut-strength"));
  CHECK(smashpost_set_options(filter.get(), "aa") == SMASHPOST_BAD_OPTION);
  REQUIRE(smashpost_set_option(filter.get(), "lut", kSunset.c_str()) == SMASHPOST_OK);
  REQUIRE(smashpost_process(filter.get(), &in.frame, &out.frame) == SMASHPOST_OK);
  const std::vector<uint8_t> graded = out.bytes;
  CHECK(graded != in.bytes);

  REQUIRE(smashpost_set_options(filter.get(), "lut='no:such.cube'") == SMASHPOST_OK);
  CHECK(smashpost_apply_options(filter.get()) == SMASHPOST_ERROR);
  CHECK_THAT(error(), Contains("no:such.cube"));
  CHECK(smashpost_process(filter.get(), &in.frame, &in.frame) == SMASHPOST_OK);
  CHECK(in.bytes == graded);

  CHECK(smashpost_process(filter.get(), nullptr, &out.frame) == SMASHPOST_ERROR);
  out.frame.width = 32;
  CHECK(smashpost_process(filter.get(), &in.frame, &out.frame) == SMASHPOST_ERROR);
  CHECK_THAT(error(), Contains("64x64"));
  in.frame.transfer = 16;
  CHECK(smashpost_process(filter.get(), &in.frame, &in.frame) == SMASHPOST_ERROR);
  CHECK_THAT(error(), Contains("PQ"));
}

TEST_CASE("after a flush, a frame is processed as a first frame") {
  std::mt19937 random(3);
  Picture first;
  for (uint8_t& byte : first.bytes) byte = random() % 256;
  Picture second;
  std::copy(first.bytes.begin() + 3, first.bytes.end(), second.bytes.begin());
  const Instance filter = create();
  // TAA remembers frames, and automatic exposure has a history of its own.
  const std::string options = GENERATE("aa=taa", "exposure=auto:exposure-speed=50");
  if (options != "aa=taa") std::ranges::fill(second.bytes, 20);
  REQUIRE(smashpost_set_options(filter.get(), options.c_str()) == SMASHPOST_OK);
  const auto process = [&](const Picture& picture) {
    Picture out;
    REQUIRE(smashpost_process(filter.get(), &picture.frame, &out.frame) == SMASHPOST_OK);
    return out.bytes;
  };
  const std::vector<uint8_t> alone = process(first);
  process(second);
  CHECK(process(first) != alone);
  process(second);
  REQUIRE(smashpost_flush(filter.get()) == SMASHPOST_OK);
  CHECK(process(first) == alone);
}

TEST_CASE("frames that are sent wait for those after them, and come out in order") {
  std::mt19937 random(3);
  std::array<Picture, 4> in;
  std::array<Picture, 4> out;
  for (uint8_t& byte : in[0].bytes) byte = random() % 256;
  for (size_t i = 1; i < in.size(); ++i)
    std::rotate_copy(in[0].bytes.begin(), in[0].bytes.begin() + 3 * i, in[0].bytes.end(), in[i].bytes.begin());
  const int lookahead = GENERATE(0, 2);
  const Instance filter = create();
  REQUIRE(smashpost_set_options(filter.get(), ("aa=taa:taa_lookahead=" + std::to_string(lookahead)).c_str()) ==
          SMASHPOST_OK);
  const auto received = [&] {
    int count = 0;
    while (smashpost_receive(filter.get()) == SMASHPOST_OK) ++count;
    return count;
  };
  for (int i = 0; i < 4; ++i) {
    REQUIRE(smashpost_send(filter.get(), &in[i].frame, &out[i].frame) == SMASHPOST_OK);
    CHECK(received() == (i < lookahead ? 0 : 1));
  }
  Picture alone;
  if (lookahead > 0) CHECK(smashpost_process(filter.get(), &in[0].frame, &alone.frame) == SMASHPOST_ERROR);
  REQUIRE(smashpost_send(filter.get(), nullptr, nullptr) == SMASHPOST_OK);
  CHECK(received() == lookahead);
  CHECK(smashpost_receive(filter.get()) == SMASHPOST_AGAIN);

  // smashpost_process() has only the past, which is all that the last frame has either way.
  REQUIRE(smashpost_flush(filter.get()) == SMASHPOST_OK);
  for (int i = 0; i < 4; ++i) {
    REQUIRE(smashpost_process(filter.get(), &in[i].frame, &alone.frame) == SMASHPOST_OK);
    CHECK((alone.bytes == out[i].bytes) == (lookahead == 0 || i == 3));
  }
}

TEST_CASE("a baked table holds what frames get, and refuses what it cannot hold") {
  const Instance filter = create();
  REQUIRE(smashpost_set_option(filter.get(), "lut", kSunset.c_str()) == SMASHPOST_OK);
  constexpr int kNodes = 18;  // They are 15 codes apart.
  std::vector<float> table(size_t{kNodes} * kNodes * kNodes * 3);
  REQUIRE(smashpost_bake(filter.get(), SMASHPOST_TABLE_WHOLE, kNodes, table.data()) == SMASHPOST_OK);
  Picture picture;
  const std::array<uint8_t, 3> node{13, 7, 2};
  for (size_t c = 0; c < 3; ++c) picture.bytes[c] = node[c] * 15;
  REQUIRE(smashpost_process(filter.get(), &picture.frame, &picture.frame) == SMASHPOST_OK);
  for (size_t c = 0; c < 3; ++c)
    CHECK(table[((node[2] * kNodes + node[1]) * kNodes + node[0]) * 3 + c] * 255 ==
          Approx(picture.bytes[c]).margin(0.6));

  CHECK(smashpost_bake(filter.get(), SMASHPOST_TABLE_GLOW, kNodes, table.data()) == SMASHPOST_BAD_OPTION);
  CHECK(smashpost_bake(filter.get(), SMASHPOST_TABLE_WHOLE, 1, table.data()) == SMASHPOST_ERROR);
  CHECK(smashpost_is_temporal(filter.get()) == 0);
  REQUIRE(smashpost_set_option(filter.get(), "aa", "taa") == SMASHPOST_OK);
  CHECK(smashpost_is_temporal(filter.get()) == 1);
  CHECK(smashpost_bake(filter.get(), SMASHPOST_TABLE_WHOLE, kNodes, table.data()) == SMASHPOST_BAD_OPTION);
  CHECK_THAT(smashpost_last_error(filter.get()), Contains("TAA"));
}

TEST_CASE("every listed option takes its own default, its choices and the ends of its range") {
  const Instance filter = create();
  int count = 0;
  for (const smashpost_option_info* option = nullptr; (option = smashpost_option(count)) != nullptr; ++count) {
    CAPTURE(option->name);
    const auto takes = [&](const std::string& value) {
      return smashpost_set_option(filter.get(), option->name, value.c_str()) == SMASHPOST_OK;
    };
    CHECK((*option->default_value == '\0' || takes(option->default_value)));
    for (const char* const* choice = option->choices; *choice != nullptr; ++choice) CHECK(takes(*choice));
    if (option->kind == SMASHPOST_OPTION_NUMBER)
      CHECK((takes(fmt::format("{}", option->max)) && !takes(fmt::format("{}", option->max + 1))));
  }
  CHECK(count > 60);
  CHECK(smashpost_option(-1) == nullptr);
}

TEST_CASE("the library says whether its options make it look for the HUD") {
  const auto [options, expected] = GENERATE(table<std::string, int>({{"contrast=1.1", 0},
                                                                     {"lut=" + kSunset, 1},
                                                                     {"display-lut=" + kSunset, 0},
                                                                     {"hud=game", 1},
                                                                     {"hud=off:lut=" + kSunset, 0},
                                                                     {"source=render:lut=" + kSunset, 0}}));
  CAPTURE(options);
  const Instance filter = create();
  REQUIRE(smashpost_set_options(filter.get(), options.c_str()) == SMASHPOST_OK);
  CHECK(smashpost_finds_hud(filter.get()) == expected);
}

TEST_CASE("frames that are pushed come out at the rate that was asked for, and the other calls give one for one") {
  const Instance filter = create();
  std::string warnings;
  smashpost_set_log(
      filter.get(),
      [](void* all, int level, const char* line) {
        if (level == SMASHPOST_LOG_WARNING) *static_cast<std::string*>(all) += line;
      },
      &warnings);
  const std::string options = GENERATE("r=60", "r=60:aa=taa");
  REQUIRE(smashpost_set_options(filter.get(), options.c_str()) == SMASHPOST_OK);
  int frames = 0;
  int seconds = 0;
  REQUIRE(smashpost_output_rate(filter.get(), &frames, &seconds) == SMASHPOST_OK);
  CHECK((frames == 60 && seconds == 1));

  Picture picture;
  std::vector<int> levels;
  const auto pull_all = [&] {
    for (Picture out; smashpost_pull(filter.get(), &out.frame) == SMASHPOST_OK; levels.push_back(out.bytes[0]))
      CHECK(out.frame.time == Approx(static_cast<double>(levels.size()) / 60));
  };
  for (int i = 0; i < 3; ++i) {
    std::ranges::fill(picture.bytes, 100 * i);
    picture.frame.time = i / 30.0;
    REQUIRE(smashpost_push(filter.get(), &picture.frame) == SMASHPOST_OK);
    pull_all();
  }
  REQUIRE(smashpost_push(filter.get(), nullptr) == SMASHPOST_OK);
  pull_all();
  REQUIRE(levels.size() == 6);
  for (int i = 0; i < 6; ++i) CHECK(std::abs(levels[i] - i / 2 * 100) <= 1);
  CHECK(warnings.empty());

  CHECK(smashpost_process(filter.get(), &picture.frame, &picture.frame) == SMASHPOST_OK);
  CHECK_THAT(warnings, Contains("frame rate"));
}
