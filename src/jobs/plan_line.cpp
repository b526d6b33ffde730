#include "jobs/plan_line.h"

#include <cmath>

#include "config/retime_settings.h"

namespace smashpost {

std::string plan_line(const Plan& plan, const media::VideoReader& reader, AVRational output_rate,
                      const Planner& planner, const std::string& backend) {
  const auto& retiming = planner.settings().of<RetimeSettings>();
  std::string steps = plan.description;
  if (const auto& pack = planner.screen()->pack; pack && planner.screen()->settings.stage.empty())
    steps += fmt::format("{}each stage's LUT from {}", steps.empty() ? "" : ", with ", pack->folder());
  if (retiming.makes_frames()) {
    const double duration = 1 / (av_q2d(reader.rate()) * retiming.speed);
    const bool blurs = retiming.open_seconds(av_q2d(output_rate), duration) > 0;
    steps = fmt::format("{}{} along the motion{}{}",
                        retiming.speed != 1 ? fmt::format("{:g}x speed, ", retiming.speed) : "",
                        blurs ? "blur" : "new frames", steps.empty() ? "" : " > ", steps);
  }
  std::string rate = reader.input().is_still() ? "still" : fmt::format("{:.5g} fps", av_q2d(reader.rate()));
  // Only MP4's index gives the true mean. A constant rate that drops some frames falls short of it too.
  const double mean = av_q2d(reader.input().is("mov") ? reader.input().video().avg_frame_rate : reader.source_rate());
  const bool varies = !reader.constant_rate() || std::abs(mean / av_q2d(reader.source_rate()) - 1) > 0.002;
  if (varies && mean > 0 && av_cmp_q(reader.rate(), reader.source_rate()) == 0)
    rate = fmt::format("about {:.4g} fps", mean);
  if (av_cmp_q(output_rate, reader.rate()) != 0) rate += fmt::format(" to {:.5g} fps", av_q2d(output_rate));
  return fmt::format(
      "{} {}x{} {}: {}, on {}", kSourceNames.at(static_cast<size_t>(plan.source)), plan.input.size.width,
      plan.input.size.height, rate,
      steps.empty() ? "nothing to change (add -lut FILE, or -source render if the frames were never post-processed)"
                    : steps,
      backend);
}

}  // namespace smashpost
