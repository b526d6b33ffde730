#define CATCH_CONFIG_RUNNER
#include <unistd.h>

#include <cstdlib>
#include <string>

#include "support.h"

int main(int argc, char** argv) {
  // The leak tests would take what glibc keeps for later for a leak: freed blocks, threads' heaps and their stacks.
  // It reads these settings only when a program starts.
  const std::string exact = "glibc.malloc.tcache_count=0:glibc.malloc.arena_max=1:glibc.pthread.stack_cache_size=0";
  const char* given = std::getenv("GLIBC_TUNABLES");
  if (given == nullptr || !std::string_view(given).ends_with(exact)) {
    setenv("GLIBC_TUNABLES", (given == nullptr ? exact : given + (":" + exact)).c_str(), 1);
    execv("/proc/self/exe", argv);
  }
  Catch::Session session;
  if (const int status = session.applyCommandLine(argc, argv); status != 0) return status;
  if (!smashpost::test::data_folder().empty()) return session.run();
  if (const char* ci = std::getenv("CI"); ci != nullptr && *ci != 0) {
    std::puts("FAILED: the reference data is absent, which under CI is a failure; set SMASHPOST_DATA");
    return 1;
  }

  // Catch2 2 cannot skip a test, so those that need the data are left out.
  Catch::ConfigData config = session.configData();
  config.testsOrTags.emplace_back("~[data]");
  session.useConfigData(config);
  const int status = session.run();
  std::puts("SKIPPED: the tests tagged [data]: the reference data is absent; set SMASHPOST_DATA");
  return status;
}
