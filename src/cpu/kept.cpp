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
    : plan_(plan),
      workers_(workers),
      format_(plan.output),
      writer_(plan),
      rows_(workers.count(), Rows({format_.size.width, 2})),
      spare_(workers.count(), Rows({format_.size.width, 1})),
      chroma_shares_({format_.size.width, workers.count()}) {
  if (plan.input.layout->has_alpha() && format_.layout->components == 4) {
    const auto read = [gain = format_.layout->peak() / plan.input.layout->peak()](const FrameView& frame, int y,
                                                                                  const Row& row, Rows&) {
      sample_kernels().unpack(frame.row(3, y), *frame.format.layout, 3, frame.format.size.width, row[0]);
      if (gain != 1) sample_kernels().weigh_row(row, gain, false, frame.format.size.width, row);
    };
    alpha_.emplace(read, plan.input.size, workers);
    add_resize(*alpha_, plan);
  }
}

void Kept::start(const Frame& frame) {
  hud_ = HudRows(frame.hud, format_.size);
  if (alpha_) alpha_->start(frame, frame.original());
  if (hud_.empty() || plan_.keeps_codes()) return;
  start_colour(frame);
  if (!converted_) converted_.emplace(format_);
}

void Kept::start_colour(const Frame& frame) {
  if (!colour_) {
    colour_.emplace(RowReader(plan_, RowReader::Range::kWithExcess), plan_.input.size, workers_);
    add_resize(*colour_, plan_);
    if (const Step* decoder = plan_.first_that(&Traits::decodes)) {
      Step step = *decoder;
      step.input = format_.size;
      colour_->add(std::make_unique<Program>(std::span(&step, 1), Precision::kFine), Reach::kColour, 0, format_.size);
    }
    if (plan_.input.linear != plan_.output.linear) {
      const auto convert = [linear = plan_.input.linear](Rgb c) {
        return linear ? srgb_encode(saturate(c)) : srgb_decode(c);
      };
      colour_->add(std::make_unique<Program>(convert, Precision::kFine, format_.size.width), Reach::kColour, 0,
                   format_.size);
    }
  }
  colour_->start(frame, frame.original());
}

void Kept::restore(const Frame& frame, int first, int end, int worker) {
  const int step = 1 << format_.layout->chroma_y;
  for (int y = first; y < end; y += step) {
    const int count = std::min(step, end - y);
    for (int i = 0; i < count && format_.layout->components == 4; ++i) restore_alpha(frame, y + i, worker);
    if (hud_[y] == nullptr && hud_[y + count - 1] == nullptr) continue;
    if (converted_) convert(y, count, worker, converted_->view());
    blend(converted_ ? converted_->view() : frame.original(), frame.output, y, count, worker);
  }
}

void Kept::blend(const FrameView& kept, const FrameView& output, int y, int count, int worker) {
  const Layout& layout = *format_.layout;
  const auto blend_row = [&](int index, int row, const uint8_t* shares, HudMask::Span span) {
    const ptrdiff_t skip = ptrdiff_t{span.first} * layout.component[index].step * layout.sample_bytes();
    sample_kernels().blend_masked(kept.row(index, row) + skip, shares + span.first, layout, index,
                                  span.end - span.first, output.row(index, row) + skip);
  };
  for (int row = y; row < y + count; ++row) {
    for (int c = 0; hud_[row] != nullptr && c < (layout.chroma_x > 0 ? 1 : 3); ++c)
      blend_row(c, row, hud_[row], hud_.span(row));
  }
  if (layout.chroma_x == 0) return;
  // A chroma block takes the mean of its pixels' shares.
  const HudMask::Span pixels = joined(hud_.span(y), hud_.span(y + count - 1));
  const HudMask::Span blocks{pixels.first / 2, (pixels.end + 1) / 2};
  uint8_t* shares = chroma_shares_.row(worker);
  sample_kernels().halve_bytes(hud_.whole_row(y) + 2 * blocks.first, hud_.whole_row(y + count - 1) + 2 * blocks.first,
                               std::min(2 * blocks.end, format_.size.width) - 2 * blocks.first, shares + blocks.first);
  for (int c = 1; c < 3; ++c) blend_row(c, y >> layout.chroma_y, shares, blocks);
}

void Kept::pass_through(const FrameView& input, const FrameView& output) {
  if (plan_.keeps_codes()) return copy_frame(input, output);
  const Frame frame{.input = input, .output = output};
  start(frame);
  start_colour(frame);
  workers_.for_strips(format_.size.height, [&](int first, int end, int worker) {
    const int step = 1 << format_.layout->chroma_y;
    for (int y = first; y < end; y += step) convert(y, std::min(step, end - y), worker, output);
    restore(frame, first, end, worker);
  });
}

void Kept::restore_alpha(const Frame& frame, int y, int worker) {
  const Row row = rows_[worker][0];
  if (alpha_) {
    alpha_->render(y, row, worker);
  } else {
    std::fill_n(row[0], format_.size.width, format_.layout->peak());
  }
  writer_.write_alpha(row[0], frame.output, y);
}

void Kept::convert(int y, int count, int worker, const FrameView& to) {
  if (!colour_) return;
  Rows& rows = rows_[worker];
  for (int i = 0; i < count; ++i) {
    colour_->render(y + i, rows[i], worker);
    writer_.to_codes(rows[i]);
  }
  writer_.write(rows, count, to, y, spare_[worker]);
}

}  // namespace smashpost::cpu
