#include "cpu/table_path.h"

#include "cpu/kernels/codes.h"

namespace smashpost::cpu {

bool TablePath::takes(const Plan& plan) {
  const Layout& in = *plan.input.layout;
  const Layout& out = *plan.output.layout;

  if (in.depth != 8 || out.depth != 8 || in.chroma_x != out.chroma_x || in.chroma_y != out.chroma_y) return false;
  if (!CodeTable::suits(plan)) return false;
  if (plan.find<stage::GameBloom>() == nullptr) return true;
  // Writing the lit pixel in 8 bits costs up to half a code. Subsampled chroma averages most of that away.
  return in.chroma_x > 0 && plan.source == Source::kRender &&
         std::holds_alternative<stage::GameBloom>(plan.steps[1].stage) &&
         std::holds_alternative<stage::FinalPass>(plan.steps[2].stage);
}

TablePath::TablePath(const Plan& plan, ThreadPool& pool)
    : to_rgb_(plan.input.codes_to_rgb()),
      to_input_codes_(plan.input.rgb_to_codes()),
      bands_(pool, plan.input.size.width),
      hud_(plan),
      writer_(plan),
      table_(plan) {
  if (const auto* bloom = plan.find<stage::GameBloom>()) bloom_.emplace(*bloom, plan.input.size);
}

void TablePath::run(const FrameJob& job) {
  const CodeKernels& codes = code_kernels();
  const Size size = job.input.format.size;
  const auto scene = [&](int y, Scratch& scratch) {
    codes.read_keys(job.input, y, scratch.words(0));
    codes.keys_to_light(scratch.words(0), to_rgb_, size.width, scratch.light[0]);
  };
  if (bloom_) bloom_->build(scene, hud_, bands_);
  const int step = 1 << job.input.format.layout->chroma_y;
  bands_.for_rows(size.height, step, [&](int y, Scratch& scratch) {
    const int count = std::min(step, size.height - y);
    for (int i = 0; i < count; ++i) {
      process_row(job, y + i, scratch.words(2 + i), scratch);
      writer_.write_alpha(job.input, job.output, y + i, scratch.spare);
    }
    codes.write_entries(scratch.words(2), scratch.words(1 + count), job.output, y);
  });
}

void TablePath::process_row(const FrameJob& job, int y, int32_t* entries, Scratch& scratch) {
  const CodeKernels& codes = code_kernels();
  const int width = job.input.format.size.width;
  int32_t* keys = scratch.words(0);
  int32_t* lit = keys;
  codes.read_keys(job.input, y, keys);
  if (bloom_ && bloom_->light_for(y, scratch)) {
    lit = scratch.words(1);
    codes.add_light(keys, to_rgb_, to_input_codes_, scratch.light[0], width, lit);
  }
  table_.look_up(lit, width, entries, scratch);
  if (hud_[y] != nullptr) codes.keep_masked(keys, hud_[y], width, entries);
  entries[width] = entries[width - 1];
}

}  // namespace smashpost::cpu
