#include "cpu/float_path.h"

#include "cpu/kernels/colour.h"
#include "cpu/kernels/samples.h"

namespace smashpost::cpu {
namespace {

float peak_of(const Format& format) { return format.layout->sample() == Sample::kF32 ? kMaxLight : 1; }

Place place_of(const FrameJob& job, int y) { return {y, job.input.format.size.height, job.index, job.exposure}; }

}  // namespace

FloatPath::FloatPath(const Plan& plan, ThreadPool& pool)
    : plan_(plan), bands_(pool, plan.input.size.width), hud_(plan), reader_(plan), writer_(plan) {
  const int depth = plan.output.layout->depth;
  const auto& steps = plan.steps;
  const auto bloom = std::find_if(steps.begin(), steps.end(), [](const Step& step) {
    return std::holds_alternative<stage::GameBloom>(step.stage);
  });
  before_bloom_ = Program({steps.begin(), bloom}, depth);
  if (bloom != steps.end()) {
    bloom_.emplace(std::get<stage::GameBloom>(bloom->stage), plan.input.size);
    after_bloom_ = Program({bloom + 1, steps.end()}, depth);
  }
  if (plan.hud && plan.input.linear != plan.output.linear) {
    const Step convert{plan.input.linear ? Stage(stage::Encode{}) : Stage(stage::Linearise{}), ""};
    hud_to_output_ = Program({&convert, 1}, depth);
  }
}

void FloatPath::run(const FrameJob& job) {
  if (bloom_)
    bloom_->build([&](int y, Scratch& scratch) { read_scene(job, y, scratch.light[0], scratch); }, hud_, bands_);
  writer_.write_frame(job.input, job.output, bands_,
                      [&](int y, const Row& row, Scratch& scratch) { process_row(job, y, row, scratch); });
}

void FloatPath::read_scene(const FrameJob& job, int y, const Row& row, Scratch& scratch) {
  const int width = plan_.input.size.width;
  reader_.read(job.input, y, scratch.source[0], scratch.spare);
  colour_kernels().clip(scratch.source[0], peak_of(plan_.input), width, row);
  before_bloom_.run({row, width, scratch.spare, place_of(job, y)});
}

void FloatPath::process_row(const FrameJob& job, int y, const Row& row, Scratch& scratch) {
  const ColourKernels& colour = colour_kernels();
  const int width = plan_.input.size.width;
  read_scene(job, y, row, scratch);
  if (bloom_ && bloom_->light_for(y, scratch)) sample_kernels().weigh_row(scratch.light[0], 1, true, width, row);
  after_bloom_.run({row, width, scratch.spare, place_of(job, y)});
  colour.clip(row, peak_of(plan_.output), width, row);
  if (plan_.keeps_excess()) colour.restore_excess(scratch.source[0], width, row);
  if (hud_[y] != nullptr) {
    hud_to_output_.run({scratch.source[0], width, scratch.spare});
    colour.blend_masked(scratch.source[0], hud_[y], width, row);
  }
}

}  // namespace smashpost::cpu
