#include "cpu/row_io.h"

#include "color/transfer.h"
#include "cpu/kernel.h"
#include "cpu/kernels/colour.h"
#include "cpu/kernels/samples.h"

namespace smashpost::cpu {
namespace {

constexpr int kDitherSize = 8;

/// The 8x8 Bayer matrix, as in shaders/write.glsl.
float dither_threshold(int x, int y) {
  int rank = 0;
  for (int bit = 0; bit < 3; ++bit) rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
  return (static_cast<float>(rank) + 0.5F) / (kDitherSize * kDitherSize);
}

Taps chroma_taps(int samples, int pixels, int shift, bool interpolate, float origin) {
  return Taps(shift > 0 && interpolate ? Filter::bilinear(samples, pixels, 0.5, origin)
                                       : Filter::repeat(samples, pixels, shift));
}

}  // namespace

RowReader::RowReader(const Plan& plan, Range range)
    : to_rgb_(plan.input.codes_to_rgb()),
      clips_(range == Range::kClipped && !plan.passes_excess()),
      interpolates_(plan.interpolates_chroma()) {
  const Format& format = plan.input;
  const Size chroma = format.component_size(1);
  across_ =
      chroma_taps(chroma.width, format.size.width, format.layout->chroma_x, interpolates_, format.chroma_origin_x());
  down_ =
      chroma_taps(chroma.height, format.size.height, format.layout->chroma_y, interpolates_, format.chroma_origin_y());
}

void RowReader::operator()(const FrameView& frame, int y, const Row& row, Rows& spare) const {
  const int width = frame.format.size.width;
  if (frame.format.layout->depth == 8 && !interpolates_)
    return sample_kernels().read_bytes(frame, y, to_rgb_, clips_, spare[0], row);
  read_codes(frame, y, row, spare);
  if (frame.format.layout->sample() == Sample::kF32) return;
  (clips_ ? colour_kernels().clipped_affine : colour_kernels().affine)(row, to_rgb_, width, row);
}

void RowReader::read_codes(const FrameView& frame, int y, const Row& row, Rows& spare) const {
  const SampleKernels& samples = sample_kernels();
  const Layout& layout = *frame.format.layout;
  const int width = frame.format.size.width;
  for (int c = 0; c < (layout.chroma_x == 0 ? 3 : 1); ++c) samples.unpack(frame.row(c, y), layout, c, width, row[c]);
  if (layout.chroma_x == 0) return;
  const int chroma_width = frame.format.component_size(1).width;
  for (int k = 0; k < down_.count; ++k) {
    for (int c = 1; c < 3; ++c) samples.unpack(frame.row(c, down_.first[y] + k), layout, c, chroma_width, spare[k][c]);
  }
  if (down_.count > 1)
    samples.weigh_rows(spare[0], down_.weight(0, y), spare[1], down_.weight(1, y), false, chroma_width, spare[0]);
  samples.resample(spare[0], across_, 2, row);
}

RowWriter::RowWriter(const Plan& plan)
    : format_(plan.output),
      to_codes_(format_.rgb_to_codes()),
      clips_(!plan.passes_excess()),
      rounding_({padded(format_.size.width), plan.dithers() ? kDitherSize : 1}, 0.5F) {
  if (plan.keeps_excess()) excess_.emplace(plan, RowReader::Range::kWithExcess);
  if (!plan.dithers()) return;
  for (int y = 0; y < rounding_.height; ++y) {
    for (int x = 0; x < rounding_.width; ++x) rounding_.at(x, y) = dither_threshold(x, y);
  }
}

void RowWriter::finish(const Row& row, const FrameView& source, int y, Rows& spare) const {
  const int width = format_.size.width;
  if (format_.layout->sample() == Sample::kF32) return colour_kernels().clip(row, kMaxLight, width, row);
  if (!clips_) return to_codes(row);
  if (excess_) (*excess_)(source, y, spare[2], spare);
  const Row unclipped = spare[2];
  colour_kernels().to_codes(excess_ ? &unclipped : nullptr, to_codes_, width, row);
}

void RowWriter::to_codes(const Row& row) const { colour_kernels().affine(row, to_codes_, format_.size.width, row); }

void RowWriter::write(Rows& rows, int count, const FrameView& frame, int y, Rows& spare) const {
  const SampleKernels& samples = sample_kernels();
  const Layout& layout = *frame.format.layout;
  const int width = frame.format.size.width;
  for (int i = 0; i < count; ++i) {
    for (int c = 0; c < (layout.chroma_x > 0 ? 1 : 3); ++c)
      samples.pack(rows[i][c], rounding(y + i), layout, c, width, frame.row(c, y + i));
  }
  if (layout.chroma_x == 0) return;
  const int chroma_width = frame.format.component_size(1).width;
  const int chroma_y = y >> layout.chroma_y;
  for (int c = 1; c < 3; ++c) {
    for (int i = 0; i < count; ++i) rows[i][c][width] = rows[i][c][width - 1];
    samples.halve(rows[0][c], rows[count - 1][c], chroma_width, spare[0][0]);
    samples.pack(spare[0][0], rounding(chroma_y), layout, c, chroma_width, frame.row(c, chroma_y));
  }
}

void RowWriter::write_alpha(const float* alpha, const FrameView& frame, int y) const {
  sample_kernels().pack(alpha, rounding(y), *format_.layout, 3, format_.size.width, frame.row(3, y));
}

}  // namespace smashpost::cpu
