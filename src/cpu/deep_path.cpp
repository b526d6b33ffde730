#include "cpu/deep_path.h"

#include "cpu/kernels/codes.h"
#include "cpu/kernels/colour.h"

namespace smashpost::cpu {

bool DeepPath::takes(const Plan& plan) {
  const Layout& in = *plan.input.layout;
  const Layout& out = *plan.output.layout;
  // Linear light is too steep near black for nodes so far apart.
  return in.yuv && in.depth == 10 && !plan.input.linear && out.depth <= 10 &&
         plan.find<stage::GameBloom>() == nullptr && CodeTable::suits(plan);
}

DeepPath::DeepPath(const Plan& plan, ThreadPool& pool)
    : unit_(plan.output.layout->depth == 8 ? 0.25F : 1),
      bands_(pool, plan.input.size.width),
      hud_(plan),
      reader_(plan, Values::kCodes),
      writer_(plan, Values::kCodes),
      table_(plan) {}

void DeepPath::run(const FrameJob& job) {
  writer_.write_frame(job.input, job.output, bands_,
                      [&](int y, const Row& row, Scratch& scratch) { process_row(job, y, row, scratch); });
}

void DeepPath::process_row(const FrameJob& job, int y, const Row& row, Scratch& scratch) {
  const int width = job.input.format.size.width;
  const Row codes = scratch.source[0];
  const Corners keys{scratch.words(0), scratch.words(1), scratch.words(2), scratch.words(3)};
  const Corners entries{scratch.words(4), scratch.words(5), scratch.words(6), scratch.words(7)};
  reader_.read(job.input, y, codes, scratch.spare);
  code_kernels().find_corners(codes, width, keys, row);
  for (size_t i = 0; i < keys.size(); ++i) table_.look_up(keys[i], width, entries[i], scratch);
  code_kernels().blend_corners(entries, unit_, width, row);
  if (hud_[y] != nullptr) colour_kernels().blend_masked(codes, hud_[y], width, row);
}

}  // namespace smashpost::cpu
