#include "time/edit_list.h"

#include <random>

#include "catch.h"

namespace smashpost {

using namespace std::chrono_literals;

static_assert(!std::is_convertible_v<SourceTime, OutputTime> && !std::is_constructible_v<SourceTime, OutputTime>);

TEST_CASE("ten hours of frames add up exactly at every usual rate") {
  CHECK(duration_of(1001 / 60000.0) * 2'160'000 == 10h + 36s);
  CHECK(duration_of(1001 / 24000.0) * 864'000 == 10h + 36s);
  for (const int rate : {24, 25, 30, 50, 60, 120, 144, 240}) CHECK(duration_of(1.0 / rate) * rate * 36'000 == 10h);
  CHECK(duration_of(NAN) == 0s);
  CHECK(duration_of(-INFINITY) == -kForever);
}

TEST_CASE("an edit list plays its spans one after another, each at its speed") {
  const EditList edits(
      std::vector<Span>{{SourceTime(10s), SourceTime(14s), 2}, {SourceTime(20s), SourceTime(21s), 0.25}});
  const auto [source, output] =
      GENERATE(table<Duration, Duration>({{8s, -1s}, {10s, 0s}, {13s, 1500ms}, {20s, 2s}, {20500ms, 4s}, {22s, 10s}}));
  CHECK(edits.output_time(SourceTime(source)) == OutputTime(output));
  CHECK(edits.source_time(OutputTime(output)) == SourceTime(source));
  CHECK(edits.output_time(SourceTime(17s)) == OutputTime(2s));

  const EditList piece = edits.part(OutputTime(1s), OutputTime(5s)).part(OutputTime(3s));
  CHECK(piece.output_time(SourceTime(source)) == OutputTime(output));
  CHECK((piece.part_start() == OutputTime(3s) && piece.part_end() == OutputTime(5s)));
}

TEST_CASE("a time comes back from the output within a microsecond, at any speed") {
  std::mt19937 random(25);
  for (int i = 0; i < 1000; ++i) {
    const SourceTime from(std::chrono::milliseconds(random() % 36'000'000));
    const SourceTime time = from + std::chrono::milliseconds(random() % 36'000'000);
    const EditList edits(Span{.from = from, .speed = static_cast<double>(1 + random() % 10'000) / 100});
    REQUIRE(std::chrono::abs(edits.source_time(edits.output_time(time)) - time) < 1us);
  }
}

}  // namespace smashpost
