#include <sys/wait.h>
#include <unistd.h>

#include <functional>

#include "engine/instance.h"

namespace {

/// Three frames of moving noise, through TAA on three threads. It is empty on failure.
std::vector<uint8_t> run_taa(smashpost_context* filter) {
  std::mt19937 random(5);
  Picture in;
  Picture out;
  for (uint8_t& byte : in.bytes) byte = random() % 256;
  bool worked = smashpost_set_options(filter, "aa=taa:threads=3:backend=cpu") == SMASHPOST_OK &&
                smashpost_flush(filter) == SMASHPOST_OK;
  for (int i = 0; i < 3; ++i) {
    std::rotate(in.bytes.begin(), in.bytes.begin() + 3, in.bytes.end());
    worked = worked && smashpost_process(filter, &in.frame, &out.frame) == SMASHPOST_OK;
  }
  return worked ? out.bytes : std::vector<uint8_t>();
}

/// False too for a child that hangs.
bool holds_in_child(const std::function<bool()>& work) {
  const pid_t child = fork();
  if (child == 0) {
    alarm(60);
    _exit(work() ? 0 : 1);
  }
  int status = 1;
  waitpid(child, &status, 0);
  return status == 0;
}

}  // namespace

TEST_CASE("a child of fork() can make, use and destroy instances", "[fork]") {
  const std::vector<uint8_t> expected = run_taa(create().get());
  REQUIRE_FALSE(expected.empty());
  CHECK(holds_in_child([&] { return run_taa(create().get()) == expected; }));

  Instance inherited = create();
  run_taa(inherited.get());
  CHECK(holds_in_child([&] {
    inherited.reset();
    return true;
  }));
  CHECK(holds_in_child([&] { return run_taa(Instance(std::move(inherited)).get()) == expected; }));
  CHECK(run_taa(inherited.get()) == expected);
}

TEST_CASE("an instance that held frames at fork() fails in the child, and can be destroyed", "[fork]") {
  Instance filter = create();
  run_taa(filter.get());
  Picture in;
  Picture out;
  REQUIRE(smashpost_send(filter.get(), &in.frame, &out.frame) == SMASHPOST_OK);
  CHECK(holds_in_child([&] {
    const bool refused = smashpost_receive(filter.get()) == SMASHPOST_ERROR &&
                         std::string(smashpost_last_error(filter.get())).find("fork") != std::string::npos;
    filter.reset();
    return refused;
  }));
  filter.reset();
}
