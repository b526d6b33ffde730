#include "engine/trial/chooser.h"

#include <ctime>
#include <numeric>
#include <set>

#include "base/text.h"
#include "config/table.h"
#include "cpu/resampler.h"
#include "effects/resize/resize.h"
#include "engine/trial/accuracy.h"

namespace smashpost::trial {
namespace {

using namespace std::chrono_literals;

/// No pass is started after this, which leaves time for the last one within two seconds.
constexpr auto kAllowance = 1600ms;
constexpr auto kLeastForATrial = 400ms;
constexpr auto kTimedFor = 80ms;
/// A second try has the shaders that the first one compiled.
constexpr int kMostTries = 2;
constexpr int64_t kSecondsUntilRetry = int64_t{24} * 60 * 60;

/// Returns the options that choose among shaders. The others only set uniforms.
std::string choices_in(Settings settings) {
  std::vector<std::string> choices;
  const OptionTable table = processing_options(settings);
  for (const Option& option : table.rows()) {
    if (option.kind == Option::Kind::kChoice || option.kind == Option::Kind::kFlag) choices.push_back(option.value());
  }
  return join(choices, " ");
}

/// Returns the plan without the steps that have no reference, since nothing says what those should draw.
Plan with_references(Plan plan) {
  for (Step& step : plan.steps) {
    if (step.traits.needs_vulkan && step.input != step.output)
      step = step_of(effects::resize::Resize{step.output}, step.input, "",
                     {.output = step.output, .rows = cpu::Resampler::rows(step.input, step.output)});
  }
  std::erase_if(plan.steps, [](const Step& step) { return step.traits.needs_vulkan; });
  return plan;
}

bool is_settled(const Verdict& verdict) { return verdict.kind >= Verdict::Kind::kWrong; }

bool is_worth_another_try(const Verdict& verdict) {
  const bool is_old = std::abs(std::time(nullptr) - verdict.time) > kSecondsUntilRetry;
  return !is_settled(verdict) && (is_old || (verdict.kind == Verdict::Kind::kUnfinished && verdict.tries < kMostTries));
}

/// Returns the numbers of the devices that may be tried, with the most promising first.
std::vector<size_t> ranked(const std::vector<vulkan::Device>& devices, const std::string& named, bool takes_software) {
  if (!named.empty()) return {vulkan::find_device(devices, named)};
  std::vector<size_t> numbers(devices.size());
  std::iota(numbers.begin(), numbers.end(), 0);
  std::ranges::stable_sort(numbers, {}, [&](size_t number) { return devices[number].kind; });
  if (!takes_software)
    std::erase_if(numbers, [&](size_t number) { return devices[number].kind == vulkan::Device::Kind::kSoftware; });
  return numbers;
}

}  // namespace

std::string kind_of(const Plan& plan) {
  const auto frames = [](const Format& format) {
    // Frames of about the same size share a verdict, since the game's rectangle may differ in each match.
    const auto roughly = [](int side) { return 1 << std::lround(std::log2(side)); };
    return fmt::format("{} near {}x{}", format.layout->name, roughly(format.size.width), roughly(format.size.height));
  };
  std::vector<std::string> parts{frames(plan.input)};
  for (const Step& step : plan.steps) {
    const Effect& effect = *step.effect;
    std::set<std::string> tables;
    for (const LutMix::Term& term : step.needs.mix.value_or(LutMix()).terms)
      tables.insert(fmt::format(" {}{}", term.lut->shaper ? "curves+" : "", term.lut->cube ? term.lut->cube->size : 0));
    parts.push_back(std::accumulate(tables.begin(), tables.end(), std::string(typeid(effect).name())));
  }
  parts.push_back(frames(plan.output));
  return join(parts, " > ");
}

std::optional<std::string> Chooser::choose(const Settings& settings, const Plan& plan, const Replan& replan,
                                           const Executor& executor) {
  const bool needs_vulkan = plan.first_that(&Traits::needs_vulkan) != nullptr;
  const bool must_be_faster = settings.device.empty() && !needs_vulkan;
  // Opening a GPU takes longer than one picture does, and sending a frame there takes longer than copying it.
  if (must_be_faster && (feed == Feed::kStill || plan.steps.empty())) return std::nullopt;
  static const std::vector<vulkan::Device> kDevices = vulkan::list_devices();
  const auto warn_of_faults = [&](const std::string& instead) {
    for (const std::string& fault : faults_) log_.warn("{}; carrying on with {}", fault, instead);
  };
  const auto settle_on = [&](const Candidate& candidate) {
    warn_of_faults(candidate.device.name);
    return candidate.number;
  };
  faults_.clear();
  std::string cause;
  for (const size_t number : ranked(kDevices, settings.device, needs_vulkan)) {
    Candidate candidate{kDevices[number], std::to_string(number), "", must_be_faster};
    // Software Vulkan is the last resort for a shader, and is what the tests hold to the references.
    if (settings.device.empty() && candidate.device.kind == vulkan::Device::Kind::kSoftware)
      return settle_on(candidate);
    candidate.work = kind_of(plan) + "; " + choices_in(settings);
    if (must_be_faster)
      candidate.work += fmt::format("; {} threads{}", executor.size(), feed == Feed::kStream ? ", streamed" : "");
    const Verdict verdict = verdict_on(candidate, plan, replan, executor);
    const bool is_right = verdict.kind == Verdict::Kind::kRight;
    if (is_right && (!must_be_faster || verdict.gpu_seconds < verdict.cpu_seconds)) return settle_on(candidate);
    devices_->close(candidate.number);
    cause = is_right ? candidate.device.name + " is slower than the CPU at this" : verdict.cause;
    log_.debug("passed over: {}", cause);
    if (!settings.device.empty()) faults_ = {cause};  // The user is told each time why their choice is not followed.
  }
  if (!needs_vulkan) {
    warn_of_faults("the CPU");
    return std::nullopt;
  }
  if (cause.empty()) return "";  // There is no device, as opening one will say.
  throw vulkan::DeviceError("{}; the CPU has no {}", cause, plan.first_that(&Traits::needs_vulkan)->label);
}

Verdict Chooser::verdict_on(const Candidate& candidate, const Plan& plan, const Replan& replan,
                            const Executor& executor) {
  // The jobs of a batch take turns, so that one trial serves them all and none disturbs its timing.
  static std::mutex mutex;
  static std::map<std::pair<std::string, std::string>, Verdict> known;
  const std::lock_guard lock(mutex);
  const std::pair key(candidate.number, candidate.work);
  if (const auto found = known.find(key); found != known.end()) return found->second;

  const Verdicts verdicts(candidate.device, log_);
  Verdict verdict = verdicts.find(candidate.work).value_or(Verdict());
  if (candidate.must_be_faster ? is_worth_another_try(verdict) : !is_settled(verdict)) {
    Verdict unfinished{.cause = candidate.device.name + " has not finished a trial",
                       .tries = verdict.tries + 1,
                       .time = std::time(nullptr)};
    if (candidate.must_be_faster && spent_ + kLeastForATrial > kAllowance) return unfinished;
    // This stays if the driver crashes or hangs, so that it cannot stop every later run.
    verdicts.keep(candidate.work, unfinished);
    verdict = try_out(candidate, plan, replan, executor);
    verdict.tries = unfinished.tries;
    verdict.time = unfinished.time;
    verdicts.keep(candidate.work, verdict);
    const bool is_faulty = verdict.kind == Verdict::Kind::kFailed || verdict.kind == Verdict::Kind::kWrong;
    if (is_faulty) faults_.push_back(verdict.cause);
  }
  if (candidate.must_be_faster || is_settled(verdict)) known[key] = verdict;
  return verdict;
}

Verdict Chooser::try_out(const Candidate& candidate, const Plan& plan, const Replan& replan, const Executor& executor) {
  const auto start = vulkan::Deadline::clock::now();
  RaceSetup setup{executor, feed};
  if (candidate.must_be_faster) {
    setup.timed_for = kTimedFor;
    setup.deadline = start + kAllowance - spent_;
  }
  const Replan checkable = [&](const Sizes& sizes) { return with_references(replan(sizes)); };
  Verdict verdict{Verdict::Kind::kWrong,
                  candidate.device.name + " draws wrong pixels, as `smashpost devices -check` will show"};
  try {
    const std::shared_ptr<vulkan::Gpu> gpu = devices_->open(candidate.number);
    const Sizes sizes = Sizes::of(plan);
    if (accuracy_of(*vulkan::make_backend(gpu, Log(), {.deadline = setup.deadline}),
                    checkable(sizes.fitted_to(kSmallFrame)))
            .passes) {
      const RaceResult result = race(gpu, checkable, sizes, setup);
      if (result.agree) verdict = {Verdict::Kind::kRight, "", result.gpu_seconds, result.cpu_seconds};
    }
  } catch (const vulkan::OutOfTime& error) {
    verdict = {Verdict::Kind::kUnfinished, error.what()};
  } catch (const vulkan::DeviceError& error) {
    verdict = {Verdict::Kind::kFailed, error.what()};
  }
  const auto taken = vulkan::Deadline::clock::now() - start;
  spent_ += taken;
  log_.debug("tried {} for {:.2f} s: a frame took it {:.2f} ms, and the CPU {:.2f} ms", candidate.device.name,
             std::chrono::duration<double>(taken).count(), verdict.gpu_seconds * 1000, verdict.cpu_seconds * 1000);
  return verdict;
}

}  // namespace smashpost::trial
