#include "cpu/kept.h"

#include "color/transfer.h"
#include "cpu/kernels/samples.h"
#include "cpu/program.h"
#include "cpu/resampler.h"

namespace smashpost::cpu {
namespace {

void add_resize(RowChain& chain, const Plan& plan) {
  const Size from = plan.input.size;
  const Size to = plan.output.size;
  if (from != to) chain.add(std::make_unique<Resampler>(from, to), Reach::kRows, Resampler::rows(from, to), to);
}

}  // namespace

Kept::Kept(const Plan& plan, Workers& workers)
    : format_(plan.output),
      writer_(plan),
      hud_(plan.hud, format_.size),
      rows_(workers.count(), Rows({format_.size.width, 2})),
      spare_(workers.count(), Rows({format_.size.width, 1})) {
  if (plan.hud && !plan.keeps_codes()) {
    colour_.emplace(RowReader(plan, RowReader::Range::kWithExcess), plan.input.size, workers);
    add_resize(*colour_, plan);
    if (const Step* decoder = plan.first_that(&Traits::decodes)) {
      Step step = *decoder;
      step.input = format_.size;
      colour_->add(std::make_unique<Program>(std::span(&step, 1), Precision::kFine), Reach::kColour, 0, format_.size);
    }
    if (plan.input.linear != plan.output.linear) {
      const auto convert = [linear = plan.input.linear](Rgb c) {
        return linear ? srgb_encode(saturate(c)) : srgb_decode(c);
      };
      colour_->add(std::make_unique<Program>(convert, Precision::kFine, format_.size.width), Reach::kColour, 0,
                   format_.size);
    }
    converted_.emplace(format_);
  }
  if (plan.input.layout->has_alpha() && format_.layout->components == 4) {
    const auto read = [gain = format_.layout->peak() / plan.input.layout->peak()](const Frame& frame, int y,
                                                                                  const Row& row, Rows&) {
      sample_kernels().unpack(frame.row(3, y), *frame.format.layout, 3, frame.format.size.width, row[0]);
      if (gain != 1) sample_kernels().weigh_row(row, gain, false, frame.format.size.width, row);
    };
    alpha_.emplace(read, plan.input.size, workers);
    add_resize(*alpha_, plan);
  }
}

void Kept::start(const FrameJob& job) {
  if (colour_) colour_->start(job, job.original());
  if (alpha_) alpha_->start(job, job.original());
}

void Kept::restore(const FrameJob& job, int first, int end, int worker) {
  const Layout& layout = *format_.layout;
  const Frame& kept = converted_ ? converted_->view() : job.original();
  const int step = 1 << layout.chroma_y;
  for (int y = first; y < end; y += step) {
    const int count = std::min(step, end - y);
    for (int i = 0; i < count && layout.components == 4; ++i) restore_alpha(job, y + i, worker);
    if (hud_[y] == nullptr && hud_[y + count - 1] == nullptr) continue;
    convert(y, count, worker);
    for (int i = 0; i < count; ++i) {
      // A chroma block takes its first pixel's share. At the input's size all its pixels have the same.
      for (int c = 0; hud_[y + i] != nullptr && c < (i == 0 ? 3 : 1); ++c)
        sample_kernels().blend_masked(kept, hud_[y + i], c, y + i, job.output);
    }
  }
}

void Kept::restore_alpha(const FrameJob& job, int y, int worker) {
  const Row row = rows_[worker][0];
  if (alpha_) {
    alpha_->render(y, row, worker);
  } else {
    std::fill_n(row[0], format_.size.width, format_.layout->peak());
  }
  writer_.write_alpha(row[0], job.output, y);
}

void Kept::convert(int y, int count, int worker) {
  if (!colour_ || !converted_) return;
  Rows& rows = rows_[worker];
  for (int i = 0; i < count; ++i) {
    colour_->render(y + i, rows[i], worker);
    writer_.to_codes(rows[i]);
  }
  writer_.write(rows, count, converted_->view(), y, spare_[worker]);
}

}  // namespace smashpost::cpu
