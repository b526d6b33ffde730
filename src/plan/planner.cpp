#include "plan/planner.h"

#include "base/error.h"
#include "base/text.h"
#include "effects/chain.h"
#include "motion/settings.h"
#include "plan/rewrites.h"
#include "screen/mask.h"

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

}  // namespace

// A fade plans every frame, and must not repeat its warnings.
Planner::Planner(Settings settings, const Log& log)
    : settings_(std::move(settings)), log_(log.without_repeats()), luts_(settings_.of<LutSettings>(), log_) {
  if (const ToneMapper mapper = settings_.of<ToneMap>().mapper; mapper != ToneMapper::kGame && luts_.has_stage_lut()) {
    throw UsageError(
        "-tonemap {} takes the place of the final pass, stage LUT included; use -tonemap game, or leave the stage LUT "
        "out",
        name_of(mapper));
  }
  EffectChain::for_each([&]<typename E>(std::type_identity<E>) {
    if constexpr (requires { &E::load; }) E::load(settings_, files_, log_);
  });
  if (const std::string& mask = settings_.of<HudSettings>().mask; !mask.empty()) hud_image_ = load_mask(mask);
}

Size Planner::output_size(Size input) const { return settings_.of<Resize>().output_size(input); }

Plan Planner::plan(const Format& input, const Format& output, double time) {
  Plan plan{source_of(settings_.source, input), input, output};
  plan.input.linear = plan.source == Source::kLinear && input.hdr == Hdr::kNone;
  if (output.hdr != Hdr::kNone)
    throw Error("the output cannot be {}: HDR input is tone-mapped to SDR", output.hdr == Hdr::kPq ? "PQ" : "HLG");
  add_steps(plan, time, log_);
  plan.hud = hud_for(plan);
  if (plan.hud && !plan.description.empty()) plan.description += " > restore HUD";
  if (plan.source != Source::kGameplay && !settings_.of<LutSettings>().baked.empty())
    log_.warn("-baked-lut has no effect: only a gameplay source has a LUT in it");
  if (!plan.needs_motion() && settings_.of<MotionSettings>().from_engine())
    log_.warn("-jitter and -motion have no effect without a stage that follows motion, such as -aa taa");
  return plan;
}

Plan Planner::sketch() const {
  const Format input{find_layout("rgb48le"), {64, 64}};
  Plan plan{source_of(settings_.source, input), input, {find_layout("gbrpf32le"), output_size(input.size)}};
  plan.input.linear = plan.source == Source::kLinear;
  add_steps(plan, 0, Log());
  return plan;
}

void Planner::add_steps(Plan& plan, double time, const Log& log) const {
  const Grades grades = luts_.at(time, plan.source == Source::kGameplay);
  plan.period = luts_.steady_around(time);
  Request request{settings_, files_, log, grades, plan};
  EffectChain::for_each([&]<typename E>(std::type_identity<E>) {
    if (E::kTraits.part <= settings_.last_part) E::plan(request);
  });
  // The description covers the whole run, so it keeps a LUT that only does nothing at this time.
  if (!luts_.has_stage_lut()) cancel_undo_and_final_pass(plan);
  plan.description = labels_of(plan);
  cancel_undo_and_final_pass(plan);
  drop_empty_display_lut(plan);
  insert_conversions(plan);
}

std::shared_ptr<const Mask> Planner::hud_for(const Plan& plan) {
  const Size size = plan.input.size;
  const std::vector<Rectangle>& rectangles = settings_.of<HudSettings>().rectangles;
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
