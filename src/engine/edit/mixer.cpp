#include "engine/edit/mixer.h"

namespace smashpost {

void LayerMixer::mix(std::vector<effects::remix::Layer> layers, const Surface& nearest, int64_t number,
                     const SharedMask& unmoved, bool in_light, const FrameView& result) {
  const Plan plan = effects::remix::Remix{in_light}.plan_for(nearest.format);
  if (configured_ != std::pair(nearest.format, in_light)) runner_.configure(context_.planner, plan);
  configured_ = {nearest.format, in_light};
  const auto frame =
      std::make_shared<Frame>(Frame{.input = nearest, .output = result, .hud = unmoved, .input_number = number});
  frame->input.format = frame->output.format = plan.input;
  frame->notes.of<effects::remix::Layers>() =
      std::make_shared<const std::vector<effects::remix::Layer>>(std::move(layers));
  runner_.submit(frame);
  runner_.finish_oldest();
}

}  // namespace smashpost
