#include <malloc.h>
#include <sched.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "engine/instance.h"

namespace {

struct Resources {
  int64_t heap_bytes;
  int64_t other_pages;  ///< Mapped outside the heap, whose free space comes and goes.
  int64_t files;
  int64_t threads;
};

/// tests/main.cpp sets glibc up so that these are exact.
Resources resources() {
  int64_t pages = 0;
  std::ifstream statm("/proc/self/statm");
  const struct mallinfo2 heap = mallinfo2();
  statm >> pages;
  const auto count = [](const char* folder) { return std::distance(std::filesystem::directory_iterator(folder), {}); };
  return {static_cast<int64_t>(heap.uordblks), pages - static_cast<int64_t>(heap.arena) / getpagesize(),
          count("/proc/self/fd"), count("/proc/self/task")};
}

/// On one core, a thread that is woken runs before its waker has tidied up, which brings out leaks in races.
class OneCore {
 public:
  OneCore() {
    sched_getaffinity(0, sizeof(all_), &all_);
    cpu_set_t one{};
    CPU_SET(sched_getcpu(), &one);
    sched_setaffinity(0, sizeof(one), &one);
  }
  ~OneCore() { sched_setaffinity(0, sizeof(all_), &all_); }

 private:
  cpu_set_t all_{};
};

Resources after_running(const char* options, int instances, int frames) {
  int failures = 0;
  for (int i = 0; i < instances; ++i) {
    const Instance filter = create();
    failures += smashpost_set_option(filter.get(), "lut", kSunset.c_str());
    failures += smashpost_set_options(filter.get(), options);
    std::mt19937 random(5);
    for (int frame = 0; frame < frames; ++frame) {
      Picture picture;
      for (uint8_t& byte : picture.bytes) byte += random() % 8;
      failures += smashpost_process(filter.get(), &picture.frame, &picture.frame);
    }
  }
  REQUIRE(failures == 0);
  return resources();
}

void check_no_leak(const char* options, int instances, int frames) {
  CAPTURE(options);
  const OneCore crowded;
  // Libraries set up their own caches once.
  const Resources before = after_running(options, std::min(instances, 20), frames);
  const Resources after = after_running(options, instances, frames);
  CHECK(after.heap_bytes - before.heap_bytes < 200 * 32);  // Less than the smallest block for each.
  CHECK(after.other_pages - before.other_pages < 200);
  CHECK(after.files == before.files);
  CHECK(after.threads == before.threads);
}

}  // namespace

TEST_CASE("200 instances leak nothing", "[leak]") {
  check_no_leak(GENERATE("backend=cpu:source=render:threads=3", "backend=vulkan"), 200, 1);
}

TEST_CASE("200 frames leak nothing", "[leak]") {
  check_no_leak(GENERATE("backend=cpu:source=render:threads=3", "source=render:aa=taa"), 10, 20);
}
