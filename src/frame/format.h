#pragma once

#include "base/image.h"
#include "color/rgb.h"
#include "frame/layout.h"

namespace smashpost {

enum class YuvMatrix { kBt709, kBt601, kBt2020, kSmpte240, kFcc };

/// Where a subsampled chroma sample sits among the pixels it covers.
enum class Siting { kLeft, kCentre, kTopLeft };

/// The two high dynamic range codings of ITU-R BT.2100.
enum class Hdr { kNone, kPq, kHlg };

/// What a frame's samples mean.
struct Format {
  const Layout* layout = nullptr;
  Size size;
  YuvMatrix matrix = YuvMatrix::kBt709;  ///< YUV only.
  bool full_range = false;               ///< YUV only; RGB is always full range.
  bool linear = false;                   ///< Linear light, not sRGB display values.
  Siting siting = Siting::kLeft;
  Hdr hdr = Hdr::kNone;  ///< For input only.

  bool operator==(const Format&) const = default;

  /// Samples across and down of component `index`.
  [[nodiscard]] Size component_size(int index) const;
  /// RGB in 0..1 to the codes of the first three components, unrounded.
  [[nodiscard]] Affine rgb_to_codes() const;
  [[nodiscard]] Affine codes_to_rgb() const { return rgb_to_codes().inverse(); }
  /// The shares of red, green and blue in luma: those of its own matrix where it is YUV.
  [[nodiscard]] Rgb luma_weights() const {
    const Rgb row = rgb_to_codes().rows[0];
    return layout->yuv ? row / dot(row, grey(1)) : kLumaWeights;
  }
  /// Pixel `x` reads subsampled chroma at `x / 2 + chroma_origin_x()`, where whole numbers are samples.
  [[nodiscard]] float chroma_origin_x() const { return siting == Siting::kCentre ? -0.25F : 0.0F; }
  [[nodiscard]] float chroma_origin_y() const { return siting == Siting::kTopLeft ? 0.0F : -0.25F; }
};

/// From an ITU-T H.273 code, which FFmpeg's tags are too. A matrix that the engine lacks is an Error.
YuvMatrix matrix_from_code(int code, Size size);
/// Sets `linear` and `hdr` from an H.273 transfer code.
constexpr void set_transfer(Format& format, int code) {
  format.linear = code == 8;
  format.hdr = code == 16 ? Hdr::kPq : Hdr::kNone;
  if (code == 18) format.hdr = Hdr::kHlg;
}

/// The matrix of untagged YUV, as players guess it.
constexpr YuvMatrix matrix_for_untagged(Size size) {
  return size.width >= 1280 || size.height >= 720 ? YuvMatrix::kBt709 : YuvMatrix::kBt601;
}

}  // namespace smashpost
