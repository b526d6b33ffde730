#include "plan/planner.h"

#include "base/error.h"
#include "base/file.h"
#include "base/limits.h"
#include "base/text.h"
#include "config/retime_settings.h"
#include "effects/chain.h"
#include "lut/load.h"
#include "motion/tracker.h"
#include "plan/rewrites.h"

namespace smashpost {
namespace {

Source source_of(Source asked, const Format& input) {
  if (asked != Source::kAuto) return asked;
  if (input.hdr != Hdr::kNone) return Source::kGameplay;
  return input.linear || input.layout->sample() == Sample::kF32 ? Source::kLinear : Source::kGameplay;
}

/// Such as `undo default LUT > stage.nutexb > brighten`.
std::string labels_of(const Plan& plan) {
  std::vector<std::string> labels;
  for (const Step& step : plan.steps) {
    if (!step.label.empty()) labels.push_back(step.label);
  }
  return join(labels, " > ");
}

/// Returns the folder that `-lut` or `-stage-lut` names, or an empty string.
std::string pack_in(const LutSettings& luts) {
  for (const std::string& path : {luts.any, luts.stage}) {
    if (path.empty() || !is_folder(path)) continue;
    if (!luts.cues.empty())
      throw UsageError("-lut-at cannot be used with a mod pack such as {}; give a match its own LUT in a timeline",
                       path);
    return path;
  }
  return "";
}

}  // namespace

// A fade plans every frame, and must not repeat its warnings.
Planner::Planner(Settings settings, const Log& log, std::shared_ptr<FileCache> files)
    : settings_(std::move(settings)),
      log_(log.without_repeats()),
      files_(std::move(files)),
      screen_(std::make_shared<screen::Setup>(settings_.of<ScreenSettings>(), pack_in(settings_.of<LutSettings>()),
                                              *files_, log_)) {
  settings_.of<RetimeSettings>().check();
  load_luts({});
  for (const std::string& lut : screen_->pack ? screen_->pack->luts() : std::vector<std::string>())
    load_luts({lut, ""});
  if (const std::optional<Timeline>& timeline = screen_->timeline) {
    for (const Match* match : timeline->stretches()) {
      load_luts(luts_of(match));
      if (!screen_->pack || !match->lut.empty() || match->baked_lut.empty()) continue;
      for (const std::string& lut : screen_->pack->luts()) load_luts({lut, match->baked_lut});
    }
  }
  if (const ToneMapper mapper = settings_.of<ToneMapper>(); mapper != ToneMapper::kGame && has_stage_lut()) {
    throw UsageError(
        "-tonemap {} replaces the game's final pass, which is where a stage LUT is applied; use -tonemap game, or "
        "leave the stage LUT out",
        name_of(mapper));
  }
  moves_hud_ = sketch().first_that(&Traits::smears) != nullptr;  // An effect also loads its own files as it plans.
}

void Planner::load_luts(const OwnLuts& own) {
  LutSettings luts = settings_.of<LutSettings>();
  for (std::string* path : {&luts.any, &luts.stage}) {
    if (screen_->pack && is_folder(*path)) *path = screen_->pack->lut_for(screen_->settings.stage);
  }
  if (!own.first.empty()) {
    luts.any = own.first;
    luts.cues.clear();
    (is_stage_lut(own.first) ? luts.stage : luts.display).clear();
  }
  if (!own.second.empty()) luts.baked = own.second;
  luts_.try_emplace(own, luts, *files_, log_);
}

bool Planner::has_stage_lut() const {
  return screen_->pack ||
         std::any_of(luts_.begin(), luts_.end(), [](const auto& entry) { return entry.second.has_stage_lut(); });
}

Size Planner::output_size(Size input) const {
  Size size = settings_.size == Size{} ? input : settings_.size;
  const auto in_proportion = [](int other, int from, int to, int multiple) {
    return std::max(static_cast<int>(std::lround(1.0 * other * to / from / multiple)), 1) * multiple;
  };
  if (size.width < 0) size.width = in_proportion(input.width, input.height, size.height, -size.width);
  if (size.height < 0) size.height = in_proportion(input.height, input.width, size.width, -size.height);
  if (size != input) check_frame_size(size.width, size.height);
  return size;
}

bool Planner::finds_game(const Format& input) const {
  const HudSettings& hud = screen_->settings.hud;
  return hud.given ? hud.game : is_gameplay(input) && (has_stage_lut() || moves_hud_);
}

screen::Search Planner::search_in(const Format& input) const {
  if (!finds_game(input)) return screen::Search::kNothing;
  const HudSettings& hud = screen_->settings.hud;
  return hud.broadcast || !hud.given ? screen::Search::kOverlays : screen::Search::kGame;
}

void Planner::require_one_lut() const {
  if (!screen_->pack) return;
  const std::string& stage = screen_->settings.stage;
  if (stage.empty()) throw UsageError("a mod pack has a LUT for each stage; give one of its files, or add -stage NAME");
  if (const std::string cause = screen_->pack->why_left(stage); !cause.empty()) throw Error("{}", cause);
}

bool Planner::is_gameplay(const Format& input) const { return source_of(settings_.source, input) == Source::kGameplay; }

bool Planner::is_temporal() const { return sketch().window().is_temporal() || screen_->settings.hud.overlay; }

bool Planner::mixes_rows() const {
  const auto spreads = [](const Step& step) { return step.traits.reach >= Reach::kRows; };
  return settings_.size != Size{} || settings_.of<RetimeSettings>().retimes() ||
         std::ranges::any_of(sketch().steps, spreads);
}

Duration Planner::warm_up(double rate) const {
  const Window window = sketch().window();
  const auto& retiming = settings_.of<RetimeSettings>();
  // Each earlier moment may be repeated, and so may the frame's own. One more moment settles what counts as a repeat.
  const int frames = window.motion ? (window.before + 2) * (motion::kMostRepeats + 2) : 0;
  // These are the source's seconds, and the effects count the output's frames.
  const double output_rate = retiming.output_rate(Rate::nearest(rate)).value_or(Rate::nearest(rate)).value();
  const double slower = std::min(rate, output_rate / retiming.speed);
  const double for_motion = retiming.makes_frames() ? 2 * (motion::kMostRepeats + 2) / rate + 1 / slower : 0;
  return duration_of((frames + window.fading_frames + 1) / slower + window.fading_seconds * retiming.speed +
                     for_motion + screen::HudTracker::kMemory);
}

Format Planner::as_read(Format input) const {
  input.linear = source_of(settings_.source, input) == Source::kLinear && input.hdr == Hdr::kNone;
  return input;
}

Plan Planner::plan(const Format& input, const Format& output, OutputTime time, const OwnLuts& luts) const {
  Plan plan{source_of(settings_.source, input), as_read(input), output};
  if (output.hdr != Hdr::kNone)
    throw Error("the output cannot be {}: HDR input is tone-mapped to SDR", output.hdr == Hdr::kPq ? "PQ" : "HLG");
  add_steps(plan, seconds_of(time), luts_.at(luts), log_);
  const HudSettings& hud = screen_->settings.hud;
  if ((hud.game || !screen_->fixed.empty()) && !plan.description.empty()) plan.description += " > restore HUD";
  if (plan.source != Source::kGameplay && !settings_.of<LutSettings>().baked.empty())
    log_.warn("-baked-lut has no effect: only a gameplay source has a LUT in it");
  if (!plan.window().motion && settings_.of<MotionSettings>().from_engine())
    log_.warn("-jitter and -motion have no effect without an effect that follows motion, such as -aa taa");
  return plan;
}

Plan Planner::supposed(const Format& input, const Format& output, OutputTime time, const OwnLuts& luts) const {
  Plan plan{source_of(settings_.source, input), as_read(input), output};
  add_steps(plan, seconds_of(time), luts_.at(luts), Log());
  return plan;
}

Plan Planner::sketch() const {
  const Format input{find_layout("rgb48le"), {64, 64}};
  return supposed(input, {find_layout("gbrpf32le"), output_size(input.size)}, {}, {});
}

void Planner::add_steps(Plan& plan, double time, const LutSlots& luts, const Log& log) const {
  const Grades grades = luts.at(time, plan.source == Source::kGameplay);
  plan.period = luts.steady_around(time);
  Request request{settings_, *files_, log, grades, plan};
  const auto ask_effects = [&] {
    plan.steps.clear();
    effects::EffectChain::for_each([&]<typename E>(std::type_identity<E>) {
      if (E::kTraits.part <= settings_.last_part) E::plan(request);
    });
  };
  ask_effects();
  // The effects ahead of such a step then work at another size, so they are asked again.
  request.enlarged_later = request.declared(&Needs::can_enlarge);
  request.shrunk_later = request.declared(&Needs::can_shrink);
  if (request.enlarged_later) ask_effects();
  // The description covers the whole run, so it keeps a LUT that only does nothing at this time.
  if (!luts.has_stage_lut()) cancel_undo_and_final_pass(plan);
  plan.description = labels_of(plan);
  cancel_undo_and_final_pass(plan);
  drop_empty_display_lut(plan);
  insert_conversions(plan);
}

}  // namespace smashpost
