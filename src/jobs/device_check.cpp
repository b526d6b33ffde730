#include "jobs/device_check.h"

#include "base/output_file.h"
#include "base/text.h"
#include "config/config.h"
#include "cpu/cpu_backend.h"
#include "effects/example_plans.h"
#include "effects/remix/remix.h"
#include "jobs/interrupt.h"
#include "lut/save.h"
#include "options/option_string.h"
#include "plan/planner.h"

namespace smashpost {
namespace {

/// Nothing says what a user's shader should draw, so the check has one of its own, which halves the picture.
constexpr const char* kHalvingShader =
    "//!HOOK MAIN\n//!BIND HOOKED\nvec4 hook() { return HOOKED_tex(HOOKED_pos) * 0.5; }\n";
Rgb halved(Rgb colour) { return colour * 0.5F; }

/// Writes a file for each name that the effects' examples use.
void write_examples_files(const std::string& folder) {
  const auto warmed = [](Rgb c) {
    return Rgb{0.9F * c.r + 0.1F * c.g, c.g * (0.8F + 0.15F * c.r), c.b * (0.5F + 0.3F * c.b)};
  };
  const auto write_lut = [&](const char* name, const Lut& lut, LutKind kind) {
    const std::string path = join_path(folder, name);
    write_file(path, encode_lut(lut, kind, path, {}, Log()), Overwrite(false));
  };
  const Lut look{.cube = Lut3d::sampled(33, warmed)};
  write_lut("large.cube", look, LutKind::kDisplay);
  write_lut("default.nutexb", default_stage_lut(), LutKind::kStage);
  write_lut("sunset.nutexb", {.cube = stage_lut_showing(look, {}, kStageLutSize)}, LutKind::kStage);
  write_file(join_path(folder, "scanlines.glsl"), kHalvingShader, Overwrite(false));
}

}  // namespace

DeviceCheck::DeviceCheck(Executor executor, std::stop_token stop)
    : executor_(std::move(executor)), stop_(std::move(stop)) {
  write_examples_files(files_.path());
  const auto add_effect = [&](const std::string& name, const std::string& options) {
    add(name, options, "yuv420p", "yuv420p", false);
    add(name, options, "rgb48le", "rgb48le", true);
  };
  for (const auto& [folder, options] : effects::kExamplePlans) add_effect(replace_all(folder, "_", " "), options);
  add_effect("display lut", "display-lut=$/large.cube:lut-interpolation=trilinear");
  add_effect("display lut", "display-lut=$/large.cube:lut-interpolation=tetrahedral");
  for (const char* layout : {"yuv420p", "rgb48le"}) {
    const auto replan = [layout](const trial::Sizes& sizes) {
      return effects::remix::Remix{layout[0] == 'r'}.plan_for({find_layout(layout), sizes.input});
    };
    subject("new frames").variants.push_back({replan, {trial::kSmallFrame, trial::kSmallFrame}, layout[0] == 'r'});
  }
  const std::string regrade = "lut=$/sunset.nutexb";
  for (const char* layout : {"yuv420p", "nv12", "yuva420p", "yuv444p", "yuv420p10le", "yuv422p10le", "p010le", "rgb24",
                             "bgra", "rgb48le", "gbrpf32le"})
    add(layout, regrade, layout, layout, true);
  for (const auto& [input, output] : {std::pair("yuv420p", "rgb24"), {"p010le", "yuv420p"}, {"gbrpf32le", "yuv420p"}})
    add(fmt::format("{} to {}", input, output), regrade, input, output, true);
}

DeviceCheck::Subject& DeviceCheck::subject(const std::string& name) {
  const auto found = std::ranges::find(subjects_, name, &Subject::name);
  return found != subjects_.end() ? *found : subjects_.emplace_back(Subject{name});
}

void DeviceCheck::add(const std::string& name, const std::string& options, const char* input, const char* output,
                      bool is_exact_on_cpu) {
  Format from{find_layout(input)};
  std::vector<Assignment> assignments;
  for (auto [option, value] : parse_option_string(options)) {
    if (value.starts_with("$/")) value = join_path(files_.path(), file_name_of(value));
    if (option == "input") {
      from.hdr = value == "pq" ? Hdr::kPq : Hdr::kHlg;
    } else {
      assignments.push_back({option, value});
    }
  }
  const auto planner = std::make_shared<const Planner>(resolve_settings(assignments, Log()), Log());
  const auto replan = [=](const trial::Sizes& sizes) {
    return planner->plan(trial::sized(from, sizes.input), {find_layout(output), sizes.output}, {});
  };
  subject(name).variants.push_back(
      {replan, {trial::kSmallFrame, planner->output_size(trial::kSmallFrame)}, is_exact_on_cpu});
}

void DeviceCheck::run_on_cpu(const std::function<void(const Row&)>& show) const {
  for (const Subject& subject : subjects_) {
    throw_if_stopped(stop_);
    Row row{subject.name};
    for (const Variant& variant : subject.variants) {
      const Plan plan = variant.replan(variant.sizes);
      if (!variant.is_exact_on_cpu || plan.first_that(&Traits::needs_vulkan) != nullptr) continue;
      row.accuracy = row.accuracy.with(trial::accuracy_of(*cpu::make_backend(executor_), plan));
    }
    show(row);
  }
}

void DeviceCheck::run_on(const std::shared_ptr<vulkan::Gpu>& gpu, const std::function<void(const Row&)>& show) const {
  for (const Subject& subject : subjects_) {
    throw_if_stopped(stop_);
    Row row{subject.name};
    try {
      try_on(gpu, subject, row);
    } catch (const Error& error) {
      row.error = error.what();
    }
    show(row);
    if (!row.error.empty()) return;
  }
}

void DeviceCheck::try_on(const std::shared_ptr<vulkan::Gpu>& gpu, const Subject& subject, Row& row) const {
  constexpr Size kTimedFrame{1920, 1080};
  const trial::RaceSetup setup{executor_, trial::Feed::kStream, std::chrono::milliseconds(50)};
  for (const Variant& variant : subject.variants) {
    try {
      const Plan plan = variant.replan(variant.sizes);
      row.accuracy = row.accuracy.with(trial::accuracy_of(*vulkan::make_backend(gpu, Log()), plan, halved));
      if (&variant == &subject.variants.front() && plan.first_that(&Traits::needs_vulkan) == nullptr)
        row.race = trial::race(gpu, variant.replan, variant.sizes.fitted_to(kTimedFrame), setup);
    } catch (const vulkan::Unsupported& error) {
      row.lack = error.what();
    }
  }
}

}  // namespace smashpost
