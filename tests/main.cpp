#define CATCH_CONFIG_RUNNER
#include <unistd.h>

#include <catch2/catch.hpp>
#include <cstdlib>
#include <string>

int main(int argc, char** argv) {
  // The leak tests would take what glibc keeps for later for a leak: freed blocks, threads' heaps and their stacks.
  // It reads these settings only when a program starts.
  const std::string exact = "glibc.malloc.tcache_count=0:glibc.malloc.arena_max=1:glibc.pthread.stack_cache_size=0";
  const char* given = std::getenv("GLIBC_TUNABLES");
  if (given == nullptr || !std::string_view(given).ends_with(exact)) {
    setenv("GLIBC_TUNABLES", (given == nullptr ? exact : given + (":" + exact)).c_str(), 1);
    execv("/proc/self/exe", argv);
  }
  return Catch::Session().run(argc, argv);
}
