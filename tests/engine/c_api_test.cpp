#include <malloc.h>
#include <smashpost.h>

#include <filesystem>
#include <fstream>
#include <memory>

#include "support.h"

namespace {

using Catch::Contains;
using Instance = std::unique_ptr<smashpost_context, void (*)(smashpost_context*)>;

const std::string kSunset = SMASHPOST_SAMPLES "/luts/sunset.nutexb";

Instance create() { return {smashpost_create(), smashpost_destroy}; }

struct Picture {
  std::vector<uint8_t> bytes = std::vector<uint8_t>(size_t{64} * 64 * 3, 100);
  smashpost_frame frame{"rgb24", 64, 64, {bytes.data()}, {ptrdiff_t{64} * 3}};
};

/// Heap bytes, mapped pages, open files and threads.
std::array<int64_t, 4> resources() {
  int64_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  const auto count = [](const char* folder) { return std::distance(std::filesystem::directory_iterator(folder), {}); };
  return {static_cast<int64_t>(mallinfo2().uordblks), pages, count("/proc/self/fd"), count("/proc/self/task")};
}

}  // namespace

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
  REQUIRE(smashpost_set_option(filter.get(), "aa", "taa") == SMASHPOST_OK);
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

TEST_CASE("200 instances leak nothing") {
  const char* options = GENERATE("backend=cpu:source=render", "backend=vulkan");
  CAPTURE(options);
  const auto cycle = [&](int times) {
    int failures = 0;
    for (int i = 0; i < times; ++i) {
      const Instance filter = create();
      Picture picture;
      failures +=
          smashpost_set_option(filter.get(), "lut", kSunset.c_str()) + smashpost_set_options(filter.get(), options);
      failures += smashpost_process(filter.get(), &picture.frame, &picture.frame);
    }
    REQUIRE(failures == 0);
    return resources();
  };
  const auto before = cycle(20);  // Libraries and the allocator set up their own caches once.
  const auto after = cycle(200);
  CHECK(after[0] - before[0] < 200 * 32);  // Less than the smallest block for each.
  CHECK(after[1] - before[1] < 200);
  CHECK(after[2] == before[2]);
  CHECK(after[3] == before[3]);
}
