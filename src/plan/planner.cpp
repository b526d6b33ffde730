#include "plan/planner.h"

#include "base/error.h"
#include "effects/chain.h"
#include "effects/convert/convert.h"
#include "motion/settings.h"
#include "screen/mask.h"

namespace smashpost {
namespace {

Source source_of(Source asked, const Format& input) {
  if (asked != Source::kAuto) return asked;
  if (input.hdr != Hdr::kNone) return Source::kGameplay;
  return input.linear || input.layout->sample() == Sample::kF32 ? Source::kLinear : Source::kGameplay;
}

/// The plan's steps, with a conversion wherever one gives another Space than the next takes.
std::vector<Step> with_conversions(const Plan& plan) {
  std::vector<Step> steps;
  Space space = plan.input.linear ? Space::kLight : Space::kDisplay;
  const auto convert = [&](Space to, Size size, Part part) {
    if (to == space) return;
    const bool clips = to == Space::kDisplay && part == Part::kDisplay && !plan.keeps_highlights();
    Step& step = steps.emplace_back(step_of(Convert{space, to, clips}, size, ""));
    step.traits.takes = space;
    step.traits.gives = to;
  };
  for (const Step& step : plan.steps) {
    convert(step.traits.takes, step.input, step.traits.part);
    space = steps.emplace_back(step).traits.gives;
  }
  convert(plan.output.linear ? Space::kLight : Space::kDisplay, plan.output.size, Part::kDisplay);
  return steps;
}

}  // namespace

// A fade plans every frame, and must not repeat its warnings.
Planner::Planner(Settings settings, const Log& log) : settings_(std::move(settings)), log_(log.without_repeats()) {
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
  Request request{settings_, files_, log_, time, plan};
  EffectChain::for_each([&]<typename E>(std::type_identity<E>) {
    if (E::kTraits.part <= settings_.last_part) E::plan(request);
  });
  plan.steps = with_conversions(plan);
  plan.hud = hud_for(plan);
  if (!plan.needs_motion() && settings_.of<MotionSettings>().from_engine())
    log_.warn("-jitter and -motion have no effect without a stage that follows motion, such as -aa taa");
  return plan;
}

Plan Planner::sketch() const {
  const Format input{find_layout("rgb48le"), {64, 64}};
  Plan plan{source_of(settings_.source, input), input, {find_layout("gbrpf32le"), output_size(input.size)}};
  plan.input.linear = plan.source == Source::kLinear;
  const Log silent;
  Request request{settings_, files_, silent, 0, plan};
  EffectChain::for_each([&]<typename E>(std::type_identity<E>) { E::plan(request); });
  plan.steps = with_conversions(plan);
  return plan;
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
