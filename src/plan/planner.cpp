#include "plan/planner.h"

#include "plan/hud_mask.h"

namespace smashpost {
namespace {

Source source_of(Source asked, const Format& input) {
  if (asked != Source::kAuto) return asked;
  return input.linear || input.layout->sample() == Sample::kF32 ? Source::kLinear : Source::kGameplay;
}

void add_resolve(Plan& plan, const AaSettings& aa) {
  Size size = plan.input.size;
  const Size wanted = plan.output.size;
  const std::string to = fmt::format(" to {}x{}", wanted.width, wanted.height);
  if (aa.mode == AaMode::kTaa || aa.mode == AaMode::kTaaFxaa) {
    if (wanted.width >= size.width && wanted.height >= size.height) size = wanted;
    plan.steps.push_back({stage::Taa{size, aa.taa_sharpen}, size == plan.input.size ? "TAA" : "TAA upscale" + to});
  }
  if (size != wanted)
    plan.steps.push_back(
        {stage::Resize{wanted}, (wanted.width > size.width ? "Lanczos upscale" : "supersample resolve") + to});
}

void add_edge_smoothing(Plan& plan, const AaSettings& aa) {
  if (aa.mode == AaMode::kFxaa || aa.mode == AaMode::kTaaFxaa)
    plan.steps.push_back({stage::Fxaa{aa.fxaa_subpixel}, "FXAA"});
  if (aa.mode == AaMode::kSmaa || aa.mode == AaMode::kSmaaT2x) plan.steps.push_back({stage::Smaa{}, "SMAA"});
  if (aa.mode == AaMode::kSmaaT2x) plan.steps.push_back({stage::TwoFrameResolve{}, "T2x resolve"});
}

void add_bloom(Plan& plan, const BloomSettings& bloom) {
  const bool automatic = bloom.mode == BloomMode::kAuto && plan.source != Source::kGameplay;
  if (bloom.strength == 0.0F) return;
  if (bloom.mode == BloomMode::kGame || automatic) {
    plan.steps.push_back(
        {stage::GameBloom{bloom.threshold.value_or(kGameBloomThreshold), bloom.strength.value_or(1)}, "bloom"});
  }
}

}  // namespace

// A fade plans every frame, and must not repeat its warnings.
Planner::Planner(Settings settings, const Log& log)
    : settings_(std::move(settings)), log_(log.without_repeats()), luts_(settings_.lut, log_) {
  if (!settings_.hud.mask.empty()) hud_image_ = load_mask(settings_.hud.mask);
}

Plan Planner::plan(const Format& input, const Format& output, double time) {
  Plan plan{source_of(settings_.source, input), input, output, {}, nullptr, luts_.steady_around(time)};
  plan.input.linear = plan.source == Source::kLinear;
  std::vector<Step>& steps = plan.steps;

  add_light_steps(plan);
  // On gameplay with nothing between them, the undo and the final pass cancel.
  const bool needs_light =
      plan.source != Source::kGameplay || !steps.empty() || luts_.has_stage_lut() || settings_.stop != StopAt::kEnd;
  if (needs_light) {
    if (plan.source == Source::kGameplay)
      steps.insert(steps.begin(), {stage::Undo{luts_.baked()}, "undo " + luts_.baked().name});
    if (!plan.input.linear) steps.insert(steps.begin(), {stage::Linearise{}, ""});
    if (settings_.stop != StopAt::kScene && settings_.stop != StopAt::kBloom) add_tone_step(plan, time);
    steps.push_back({stage::Encode{output.layout->sample() != Sample::kF32}, ""});
  }
  if (settings_.stop == StopAt::kEnd) add_display_steps(plan, time);
  if (output.linear && !steps.empty() && std::holds_alternative<stage::Encode>(steps.back().stage)) {
    steps.pop_back();
  } else if (output.linear) {
    steps.push_back({stage::Linearise{}, ""});
  }
  plan.hud = hud_for(plan);
  if (!plan.needs_motion() && (settings_.motion.jitter != Jitter::kNone || !settings_.motion.vectors.empty())) {
    log_.warn("-jitter and -motion have no effect without a stage that follows motion, such as -aa taa");
  }
  if (plan.source != Source::kGameplay && !settings_.lut.baked.empty())
    log_.warn("-baked-lut has no effect: only a gameplay source has a LUT in it");
  return plan;
}

void Planner::add_light_steps(Plan& plan) {
  add_resolve(plan, settings_.aa);
  if (settings_.stop != StopAt::kScene) add_bloom(plan, settings_.bloom);
}

void Planner::add_tone_step(Plan& plan, double time) {
  const LutSlots::Grade grade = luts_.stage(time, plan.source == Source::kGameplay);
  plan.steps.push_back({stage::FinalPass{grade.mix}, grade.label + " > brighten"});
}

void Planner::add_display_steps(Plan& plan, double time) {
  const LutSlots::Grade grade = luts_.display(time);
  if (!grade.label.empty()) plan.steps.push_back({stage::DisplayLut{grade.mix}, "display LUT " + grade.label});
  add_edge_smoothing(plan, settings_.aa);
  if (settings_.view != DebugView::kOff)
    plan.steps.push_back({stage::MotionView{settings_.view == DebugView::kConfidence}, "debug view"});
}

std::shared_ptr<const Mask> Planner::hud_for(const Plan& plan) {
  const Size size = plan.input.size;
  const std::vector<Rectangle>& rectangles = settings_.hud.rectangles;
  if (hud_image_.empty() && rectangles.empty()) return nullptr;
  if (hud_ && hud_->size() == size && hud_layout_ == plan.output.layout) return hud_;
  hud_layout_ = plan.output.layout;
  for (const Rectangle& r : rectangles) {
    if (r.x >= size.width || r.y >= size.height)
      log_.warn("-hud: the rectangle at {},{} is outside the {}x{} frame", r.x, r.y, size.width, size.height);
  }
  Mask mask = hud_image_.empty() ? mask_from_rectangles(rectangles, size) : scale_mask(hud_image_, size);
  grow_to_chroma_blocks(mask, *plan.output.layout);
  return hud_ = std::make_shared<const Mask>(std::move(mask));
}

}  // namespace smashpost
