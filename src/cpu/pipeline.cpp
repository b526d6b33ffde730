#include "cpu/pipeline.h"

#include <cstring>
#include <utility>

#include "cpu/program.h"

namespace smashpost::cpu {
namespace {

bool is_planar_bytes(const Format& format) {
  return format.layout->yuv && format.layout->depth == 8 && format.layout->component[1].step == 1 && !format.linear;
}

class CopyPass final : public CodeKernel {
  void run(const Strip& strip) override { copy_strip(strip); }
};

}  // namespace

void copy_strip(const Strip& strip) {
  const Layout& layout = *strip.to.format.layout;
  for (int plane = 0; plane < std::min(layout.planes(), 3); ++plane) {
    const auto [first, end] = strip.rows_of(layout.first_component(plane));
    for (int y = first; y < end && strip.from.planes[plane] != strip.to.planes[plane]; ++y) {
      std::memcpy(strip.to.planes[plane] + y * strip.to.strides[plane],
                  strip.from.planes[plane] + y * strip.from.strides[plane], plane_bytes(strip.to.format, plane).width);
    }
  }
}

Pipeline::Pipeline(Plan plan, Workers& workers) : plan_(std::move(plan)), workers_(workers), kept_(plan_, workers) {
  arrange(plan_.period.is_instant());
}

void Pipeline::adjust(const Plan& plan) {
  const bool changed = !std::ranges::equal(plan.steps, plan_.steps, &Step::equals);
  plan_ = plan;
  if (changed) arrange(plan_.period.is_instant() || note_change());
}

bool Pipeline::note_change() {
  const int held = std::exchange(frames_since_change_, 0);
  // One change may be the only one, and gets the full table. A second that comes at once is a slider or a keyframe.
  const bool moving = held < patience_;
  // A slider may move on only some frames. Once a short pause has wasted a table, the next pause must be a long one.
  if (held >= kSettled) patience_ = held < kFramesToRepay ? kFramesToRepay : kSettled;
  return moving;
}

void Pipeline::arrange(bool fleeting) {
  earlier_ = std::exchange(passes_, {});
  std::vector<Step> steps = plan_.steps;
  std::deque<Pass> last;
  while (!steps.empty() && steps.back().traits.takes == Space::kDisplay &&
         !steps.back().needs.window.reads_neighbours()) {
    std::optional<Pass> pass = on_codes(steps.back(), plan_.output);
    if (!pass) break;
    last.push_front(std::move(*pass));
    steps.pop_back();
  }
  if (!steps.empty() && steps.front().traits.takes == Space::kDisplay) {
    if (std::optional<Pass> pass = on_codes(steps.front(), plan_.input)) {
      passes_.push_back(std::move(*pass));
      steps.erase(steps.begin());
    }
  }
  // Moving pixels first blends them in display values and not in light, which is worth it only to keep the table.
  const auto mover = std::find_if_not(steps.begin(), steps.end(), maps_colours);
  if (mover != steps.end() && mover->traits.moves_only && std::all_of(mover + 1, steps.end(), maps_colours)) {
    if (std::optional<Pass> pass = on_codes(*mover, plan_.input)) {
      passes_.push_back(std::move(*pass));
      steps.erase(mover);
    }
  }
  if (!steps.empty() || !plan_.keeps_codes()) passes_.push_back(conversion(steps, fleeting));
  std::move(last.begin(), last.end(), std::back_inserter(passes_));
  if (passes_.empty()) passes_.push_back({std::make_unique<CopyPass>()});
  assign_targets();
  earlier_.clear();
  cache_.sweep();
}

std::optional<Pipeline::Pass> Pipeline::on_codes(const Step& step, const Format& format) {
  for (Pass& pass : earlier_) {
    if (pass.kernel && !pass.converts && pass.format == format && pass.steps.size() == 1 && pass.steps[0].equals(step))
      return std::move(pass);
  }
  CodeKernelPtr kernel =
      is_planar_bytes(format) ? step.effect->code_kernel({plan_, step, workers_.count(), format}) : nullptr;
  if (!kernel) return std::nullopt;
  const bool local = step.traits.reach <= Reach::kPosition;
  return Pass{std::move(kernel), local, local, format, {step}};
}

Pipeline::Pass Pipeline::conversion(const std::vector<Step>& steps, bool fleeting) {
  const auto earlier = std::ranges::find_if(earlier_, &Pass::converts);
  const bool same = earlier != earlier_.end() && std::ranges::equal(earlier->steps, steps, &Step::equals);
  if (same && (fleeting || !fleeting_)) return std::move(*earlier);
  const bool was_fleeting = std::exchange(fleeting_, fleeting);
  const PassSetup setup{plan_, workers_, cache_, fleeting};
  const auto made = [&](CodeKernelPtr kernel, bool local) {
    return Pass{std::move(kernel), local, local && plan_.input.layout == plan_.output.layout,
                plan_.output,      steps, true};
  };
  if (CodeKernelPtr table = table_pass(setup, steps)) return made(std::move(table), true);
  if (CodeKernelPtr lit = lit_table_pass(setup, steps)) return made(std::move(lit), false);
  if (earlier != earlier_.end()) {
    auto* adjustable = dynamic_cast<AdjustablePass*>(earlier->kernel.get());
    const bool kept = adjustable != nullptr && (fleeting || !earlier->follows) && adjustable->adjust(steps);
    if (kept && earlier->follows) return made(std::move(earlier->kernel), true);
    // One frame of a fade, as after a seek, does not repay a table. Weights that follow no one line would otherwise
    // get a new table for every frame.
    const bool may_follow = fleeting && was_fleeting && frames_since_mix_table_ >= kFramesToRepay;
    if (CodeKernelPtr mix = may_follow ? moving_mix_pass(setup, steps, earlier->steps) : nullptr) {
      frames_since_mix_table_ = 0;
      return made(std::move(mix), true);
    }
    if (kept) return made(std::move(earlier->kernel), false);
  }
  return made(float_pass(setup, steps), false);
}

void Pipeline::assign_targets() {
  size_t used = 0;
  const auto buffer_for = [&](const Format& format) {
    if (used == between_.size()) between_.emplace_back(format);
    if (between_[used].view().format != format) between_[used] = OwnedFrame(format);
    return &between_[used++].view();
  };
  passes_.back().target = nullptr;
  for (size_t i = passes_.size() - 1; i-- > 0;) {
    const Pass& next = passes_[i + 1];
    passes_[i].target = next.in_place ? next.target : buffer_for(passes_[i].format);
  }
}

void Pipeline::run(const Frame& frame) {
  const auto target = [&](size_t i) -> const FrameView& {
    return passes_[i].target != nullptr ? *passes_[i].target : frame.output;
  };
  const auto source = [&](size_t i) -> const FrameView& { return i == 0 ? frame.input : target(i - 1); };
  if (fleeting_ && frames_since_change_ >= patience_ - 1 && !plan_.period.is_instant()) arrange(false);
  frames_since_change_ = std::min(frames_since_change_ + 1, kFramesToRepay);
  frames_since_mix_table_ = std::min(frames_since_mix_table_ + 1, kFramesToRepay);
  kept_.start(frame);
  for (size_t first_pass = 0, end_pass = 0; first_pass < passes_.size(); first_pass = end_pass) {
    do {
      passes_[end_pass].kernel->survey(frame, source(end_pass), workers_);
    } while (++end_pass < passes_.size() && passes_[end_pass].follows);
    workers_.for_strips(target(first_pass).format.size.height, [&](int first, int end, int worker) {
      for (size_t i = first_pass; i < end_pass; ++i)
        passes_[i].kernel->run({frame, source(i), target(i), first, end, worker});
      if (end_pass == passes_.size()) kept_.restore(frame, first, end, worker);
    });
  }
}

}  // namespace smashpost::cpu
