#include "vulkan/devices.h"

#include "base/text.h"
#include "cli/commands.h"
#include "cpu/cpu_backend.h"
#include "engine/trial/verdicts.h"
#include "jobs/device_check.h"
#include "media/av.h"

namespace smashpost::cli {
namespace {

std::string title_of(const std::vector<vulkan::Device>& devices, size_t number) {
  constexpr auto kKinds = std::to_array({"discrete GPU", "integrated GPU", "virtual GPU", "software"});
  return fmt::format("vulkan {}: {}, {}", number, devices[number].name, kKinds[static_cast<int>(devices[number].kind)]);
}

/// What the check has found of one device.
struct Findings {
  double worst = 0;
  std::vector<std::string> failures;
  std::vector<std::string> lacks;

  void add(const DeviceCheck::Row& row) {
    worst = std::max(worst, row.accuracy.worst);
    if (!row.lack.empty()) lacks.push_back(row.name);
    if (!row.error.empty()) {
      failures.push_back(fmt::format("{}: {}", row.name, row.error));
    } else if (!row.accuracy.passes) {
      failures.push_back(fmt::format("{}: up to {:.1f} codes from the reference", row.name, row.accuracy.worst));
    } else if (!row.passes()) {
      failures.push_back(row.name + ": a large frame differs from the CPU's");
    }
  }

  [[nodiscard]] std::string text() const {
    std::string text = failures.empty() ? fmt::format("  passed, with a worst error of {:.1f} codes\n", worst) : "";
    for (const std::string& failure : failures) text += fmt::format("  FAILED: {}\n", failure);
    if (!lacks.empty()) text += fmt::format("  left to the CPU in some formats or sizes: {}\n", join(lacks, ", "));
    return text;
  }
};

template <typename... Cells>
void print_table_line(const Cells&... cells) {
  fmt::print("  {:<22}{:>12}{:>11}{:>10}{:>10}{:>8}  {}\n", cells...);
  std::fflush(stdout);
}

void print_row(const DeviceCheck::Row& row) {
  std::array<std::string, 4> speed;
  if (row.race && row.race->agree) {
    const auto& [sizes, gpu, cpu, agree] = *row.race;
    speed = {fmt::format("{}x{}", sizes.larger().width, sizes.larger().height), fmt::format("{:.0f}", 1 / gpu),
             fmt::format("{:.0f}", 1 / cpu), fmt::format("{:.2f}x", cpu / gpu)};
  }
  const char* passed = row.lack.empty() ? "ok" : "not all supported";
  print_table_line(row.name, fmt::format("{:.2f}", row.accuracy.worst), speed[0], speed[1], speed[2], speed[3],
                   row.passes() ? passed : "FAILED");
}

Findings check_gpu(const DeviceCheck& check, size_t number, const Log& log) {
  Findings findings;
  try {
    const std::shared_ptr<vulkan::Gpu> gpu = vulkan::SharedDevice(log).open(std::to_string(number));
    print_table_line("Effect or format", "Worst error", "Timed at", "fps", "CPU fps", "Ratio", "Result");
    check.run_on(gpu, [&](const DeviceCheck::Row& row) {
      print_row(row);
      findings.add(row);
    });
  } catch (const vulkan::DeviceError& error) {
    fmt::print("  It cannot run.\n");
    findings.failures.emplace_back(error.what());
  }
  return findings;
}

int check_devices(const std::vector<vulkan::Device>& devices, const Settings& settings, Console& console) {
  const size_t first = settings.device.empty() ? 0 : vulkan::find_device(devices, settings.device);
  const size_t end = settings.device.empty() ? devices.size() : first + 1;
  const Executor executor(settings.threads);
  const Executor::Scope scope(executor);
  const DeviceCheck check(executor, console.stopping->source.get_token());
  Findings cpu;
  check.run_on_cpu([&](const DeviceCheck::Row& row) { cpu.add(row); });
  bool passed = cpu.failures.empty();
  std::string report = fmt::format("smashpost {} for {}, {}, FFmpeg {}\n{}, {} threads\n{}", SMASHPOST_VERSION,
                                   SMASHPOST_SYSTEM, vulkan::library_version(), av_version_info(),
                                   cpu::make_backend(executor)->name(), executor.size(), cpu.text());
  for (size_t number = first; number < end; ++number) {
    fmt::print("{}\n", title_of(devices, number));
    trial::Verdicts(devices[number], console.log()).forget_all();
    const Findings findings = check_gpu(check, number, console.log());
    passed = passed && findings.failures.empty();
    report += fmt::format("{}\n  {}\n{}", title_of(devices, number), devices[number].driver, findings.text());
    fmt::print("\n");
  }
  if (devices.empty()) report += "no Vulkan device\n";
  fmt::print("Errors are in 8-bit codes. To report a fault, paste this block:\n\n```\n{}```\n", report);
  return passed ? 0 : 1;
}

}  // namespace

int run_devices(const Words& words, Console& console) {
  Arguments arguments(
      "smashpost devices [-check]\n\nLists the back ends. -device takes a Vulkan device's number or part of its name.",
      console);
  bool checks = false;
  arguments.table().add(
      "Checking",
      {flag_option("check", checks,
                   "Run every effect and the main pixel formats on each device, and print how far each is from the "
                   "reference and how fast it is beside the CPU. The exit code is 1 if a device fails.")});
  arguments.take_processing_options({"device", "threads"});
  arguments.parse(words, {});
  const std::vector<vulkan::Device> devices = vulkan::list_devices();
  if (checks) return check_devices(devices, arguments.recipe().settings, console);
  fmt::print("{}\n", cpu::make_backend(Executor(1))->name());
  for (size_t i = 0; i < devices.size(); ++i) fmt::print("{}\n", title_of(devices, i));
  if (devices.empty()) fmt::print("no Vulkan device\n");
  return 0;
}

}  // namespace smashpost::cli
