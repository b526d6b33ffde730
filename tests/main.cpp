#define CATCH_CONFIG_RUNNER
#include <unistd.h>

#include <catch2/catch.hpp>
#include <cstdlib>

int main(int argc, char** argv) {
  // glibc counts the freed blocks in its thread caches as in use, which the leak test would take for a leak. It reads
  // this setting only when a program starts.
  if (std::getenv("GLIBC_TUNABLES") == nullptr) {
    setenv("GLIBC_TUNABLES", "glibc.malloc.tcache_count=0", 1);
    execv("/proc/self/exe", argv);
  }
  return Catch::Session().run(argc, argv);
}
