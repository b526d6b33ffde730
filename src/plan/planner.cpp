#include "plan/planner.h"

#include "base/file.h"
#include "base/limits.h"
#include "base/text.h"
#include "hud/mask.h"
#include "plan/effect_steps.h"

namespace smashpost {
namespace {

Source source_of(Source asked, const Format& input) {
  if (asked != Source::kAuto) return asked;
  return input.linear || input.layout->sample() == Sample::kF32 ? Source::kLinear : Source::kGameplay;
}

bool holds_light_above_white(const Format& output) { return output.layout->sample() == Sample::kF32; }

}  // namespace

// A fade plans every frame, and must not repeat its warnings.
Planner::Planner(Settings settings, const Log& log)
    : settings_(std::move(settings)), log_(log.without_repeats()), luts_(settings_.lut, log_) {
  if (settings_.tone.mapper != ToneMapper::kGame && luts_.has_stage_lut()) {
    throw UsageError(
        "-tonemap {} takes the place of the final pass, stage LUT included; use -tonemap game, or leave the stage LUT "
        "out",
        name_of(settings_.tone.mapper));
  }
  if (!settings_.hud.mask.empty()) hud_image_ = load_mask(settings_.hud.mask);
  for (const std::string& path : settings_.finish.shaders) {
    shaders_.push_back({std::make_shared<stage::UserShader::File>(
        stage::UserShader::File{path, decode_text(read_file(path, kMaxTextFileBytes))})});
  }
}

Plan Planner::plan(const Format& input, const Format& output, double time) {
  Plan plan{source_of(settings_.source, input), input, output, {}, nullptr, luts_.steady_around(time)};
  plan.input.linear = plan.source == Source::kLinear;
  std::vector<Step>& steps = plan.steps;
  const StopAt stop = settings_.stop;

  add_resolve(plan, settings_.aa);
  add_camera(plan, settings_);
  if (stop != StopAt::kScene) add_bloom(plan, settings_.bloom);
  // On gameplay with nothing between them, the undo and the final pass cancel.
  const bool regrades =
      luts_.has_stage_lut() || !settings_.lut.log.empty() || settings_.tone.mapper != ToneMapper::kGame;
  if (plan.source != Source::kGameplay || !steps.empty() || regrades || stop != StopAt::kEnd) {
    if (plan.source == Source::kGameplay)
      steps.insert(steps.begin(), {stage::Undo{luts_.baked()}, "undo " + luts_.baked().name});
    if (!plan.input.linear) steps.insert(steps.begin(), {stage::Linearise{}, ""});
    if (stop != StopAt::kScene && stop != StopAt::kBloom) add_tone_step(plan, time);
    steps.push_back({stage::Encode{!holds_light_above_white(output)}, ""});
  }
  if (stop == StopAt::kEnd) add_display_steps(plan, time);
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

void Planner::add_tone_step(Plan& plan, double time) {
  if (const LutSlots::Grade log = luts_.log(); !log.label.empty())
    plan.steps.push_back({stage::LogLut{log.mix}, "log LUT " + log.label});
  if (const ToneMapper mapper = settings_.tone.mapper; mapper != ToneMapper::kGame) {
    return plan.steps.push_back({stage::ToneMap{mapper}, fmt::format("tonemap {}", name_of(mapper))});
  }
  const LutSlots::Grade grade = luts_.stage(time, plan.source == Source::kGameplay);
  plan.steps.push_back({stage::FinalPass{grade.mix}, grade.label + " > brighten"});
}

void Planner::add_display_steps(Plan& plan, double time) {
  const LutSlots::Grade grade = luts_.display(time);
  const Affine matrix = colour_matrix(settings_.adjust);
  if (!grade.label.empty()) {
    plan.steps.push_back({stage::DisplayLut{grade.mix}, "display LUT " + grade.label});
    if (matrix != Affine{})
      log_.warn("the display LUT overrides brightness, contrast, saturation and the colour matrix");
  } else if (matrix != Affine{}) {
    const float peak = holds_light_above_white(plan.output) ? srgb_encode(kMaxLight) : 1;
    plan.steps.push_back({stage::ColourMatrix{matrix, peak}, "colour matrix"});
  }
  add_edge_smoothing(plan, settings_.aa);
  add_finish(plan, settings_.finish, shaders_);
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
