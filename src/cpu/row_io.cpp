#include "cpu/row_io.h"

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

RowReader::RowReader(const Plan& plan, Values values)
    : to_rgb_(values == Values::kRgb ? plan.input.codes_to_rgb() : Affine{}) {
  const Format& format = plan.input;
  const Size chroma = format.component_size(1);
  across_ = chroma_taps(chroma.width, format.size.width, format.layout->chroma_x, plan.interpolates_chroma(),
                        format.chroma_origin_x());
  down_ = chroma_taps(chroma.height, format.size.height, format.layout->chroma_y, plan.interpolates_chroma(),
                      format.chroma_origin_y());
}

void RowReader::read(const Frame& frame, int y, const Row& row, Rows& spare) const {
  const SampleKernels& samples = sample_kernels();
  const Layout& layout = *frame.format.layout;
  const int width = frame.format.size.width;
  if (layout.chroma_x == 0) {
    for (int c = 0; c < 3; ++c) samples.unpack(frame.row(c, y), layout, c, width, row[c]);
  } else {
    const int chroma_width = frame.format.component_size(1).width;
    for (int k = 0; k < down_.count; ++k) {
      for (int c = 1; c < 3; ++c)
        samples.unpack(frame.row(c, down_.first[y] + k), layout, c, chroma_width, spare[k][c]);
      if (down_.count > 1) samples.weigh_row(spare[k], down_.weight(k, y), k > 0, chroma_width, spare[0]);
    }
    samples.unpack(frame.row(0, y), layout, 0, width, row[0]);
    samples.resample(spare[0], across_, 2, row);
  }
  if (to_rgb_ != Affine{}) colour_kernels().affine(row, to_rgb_, width, row);
}

RowWriter::RowWriter(const Plan& plan, Values values)
    : to_codes_(values == Values::kRgb ? plan.output.rgb_to_codes() : Affine{}),
      rounding_({padded(plan.output.size.width), plan.dithers() ? kDitherSize : 1}, 0.5F) {
  if (!plan.dithers()) return;
  for (int y = 0; y < rounding_.height; ++y) {
    for (int x = 0; x < rounding_.width; ++x) rounding_.at(x, y) = dither_threshold(x, y);
  }
}

void RowWriter::write_frame(const Frame& input, const Frame& output, Bands& bands,
                            const std::function<void(int, const Row&, Scratch&)>& fill) const {
  const int height = output.format.size.height;
  const int step = 1 << output.format.layout->chroma_y;
  bands.for_rows(height, step, [&](int y, Scratch& scratch) {
    const int count = std::min(step, height - y);
    for (int i = 0; i < count; ++i) {
      fill(y + i, scratch.result[i], scratch);
      write_alpha(input, output, y + i, scratch.spare);
    }
    write(scratch.result, count, output, y, scratch.spare);
  });
}

void RowWriter::write(Rows& rows, int count, const Frame& frame, int y, Rows& spare) const {
  const SampleKernels& samples = sample_kernels();
  const Layout& layout = *frame.format.layout;
  const int width = frame.format.size.width;
  for (int i = 0; i < count; ++i) {
    if (to_codes_ != Affine{}) colour_kernels().affine(rows[i], to_codes_, width, rows[i]);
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

void RowWriter::write_alpha(const Frame& input, const Frame& output, int y, Rows& spare) const {
  const Layout& from = *input.format.layout;
  const Layout& to = *output.format.layout;
  if (to.components < 4) return;
  const int width = output.format.size.width;
  float* alpha = spare[0][0];
  if (from.has_alpha()) {
    sample_kernels().unpack(input.row(3, y), from, 3, width, alpha);
    if (from.depth != to.depth) sample_kernels().weigh_row(spare[0], to.peak() / from.peak(), false, width, spare[0]);
  } else {
    std::fill_n(alpha, width, to.peak());
  }
  sample_kernels().pack(alpha, rounding(y), to, 3, width, output.row(3, y));
}

}  // namespace smashpost::cpu
