#include "frame/format.h"

#include "base/error.h"

namespace smashpost {
namespace {

/// Kr, Kg and Kb from ITU-T H.273.
Rgb weights_of(YuvMatrix matrix) {
  const auto weights = [](float red, float blue) { return Rgb{red, 1 - red - blue, blue}; };
  switch (matrix) {
    case YuvMatrix::kBt601:
      return weights(0.299F, 0.114F);
    case YuvMatrix::kBt2020:
      return weights(0.2627F, 0.0593F);
    case YuvMatrix::kSmpte240:
      return weights(0.212F, 0.087F);
    case YuvMatrix::kFcc:
      return weights(0.30F, 0.11F);
    case YuvMatrix::kBt709:
      break;
  }
  return kLumaWeights;
}

}  // namespace

YuvMatrix matrix_from_code(int code, Size size) {
  switch (code) {
    case 0:
    case 2:
    case 3:
      return matrix_for_untagged(size);
    case 1:
      return YuvMatrix::kBt709;
    case 4:
      return YuvMatrix::kFcc;
    case 5:
    case 6:
      return YuvMatrix::kBt601;
    case 7:
      return YuvMatrix::kSmpte240;
    case 9:
      return YuvMatrix::kBt2020;
    default:
      throw Error("colour matrix {} of ITU-T H.273 is not supported; convert to BT.709 first", code);
  }
}

Size Format::component_size(int index) const {
  if (index != 1 && index != 2) return size;
  const auto round_up = [](int length, int shift) { return (length + (1 << shift) - 1) >> shift; };
  return {round_up(size.width, layout->chroma_x), round_up(size.height, layout->chroma_y)};
}

Affine Format::rgb_to_codes() const {
  if (!layout->yuv) return Affine::scaling(grey(layout->peak()));
  const Rgb y = weights_of(matrix);
  const Affine to_yuv{{y, (Rgb{0, 0, 1} - y) / (2 - 2 * y.b), (Rgb{1, 0, 0} - y) / (2 - 2 * y.r)}, {}};
  const auto unit = static_cast<float>(1 << (layout->depth - 8));
  return to_yuv.then(full_range ? Affine::scaling(grey(layout->peak()), Rgb{0, 128, 128} * unit)
                                : Affine::scaling(Rgb{219, 224, 224} * unit, Rgb{16, 128, 128} * unit));
}

}  // namespace smashpost
