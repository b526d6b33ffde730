#include "vulkan/devices.h"

#include "cli/commands.h"
#include "cpu/cpu_backend.h"

namespace smashpost::cli {

int run_devices(const Words& words, Console& console) {
  Arguments("smashpost devices\n\nLists the back ends. -device takes a Vulkan device's number or part of its name.",
            console)
      .parse(words, {});
  fmt::print("{}\n", cpu::make_backend(Executor(1))->name());
  const std::vector<vulkan::Device> devices = vulkan::list_devices();
  for (size_t i = 0; i < devices.size(); ++i) {
    fmt::print(
        "vulkan {}: {}, {}\n", i, devices[i].name,
        std::array{"discrete GPU", "integrated GPU", "virtual GPU", "software"}[static_cast<int>(devices[i].kind)]);
  }
  if (devices.empty()) fmt::print("no Vulkan device\n");
  return 0;
}

}  // namespace smashpost::cli
