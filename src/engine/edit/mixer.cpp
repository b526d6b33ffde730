#include "engine/edit/mixer.h"

namespace smashpost {

void LayerMixer::start(std::vector<effects::remix::Layer> layers, const Surface& nearest, int64_t number,
                       const SharedMask& unmoved, bool in_light, const Surface& result) {
  const Plan plan = effects::remix::Remix{in_light}.plan_for(nearest.format);
  if (configured_ != std::pair(nearest.format, in_light)) {
    finish(started_);
    configured_.reset();
    const auto replan = [in_light, format = nearest.format](const trial::Sizes& sizes) {
      return effects::remix::Remix{in_light}.plan_for(trial::sized(format, sizes.input));
    };
    runner_.configure(std::make_shared<const Planned>(Planned{context_.planner, plan, replan}));
    configured_ = {nearest.format, in_light};
  }
  finish(started_ + 1 - frames_in_flight());
  const auto frame = std::make_shared<Frame>(
      Frame{.input = nearest, .output = result, .hud = unmoved, .input_number = number, .result = result});
  frame->input.format = frame->output.format = plan.input;
  frame->notes.of<effects::remix::Layers>() =
      std::make_shared<const std::vector<effects::remix::Layer>>(std::move(layers));
  runner_.submit(frame);
  ++started_;
}

void LayerMixer::finish(int64_t count) {
  while (finished_ < count) {
    ++finished_;
    runner_.finish_oldest();
  }
}

void LayerMixer::drop() noexcept {
  for (; finished_ < started_; ++finished_) runner_.drop_oldest();
}

}  // namespace smashpost
