#include "media/read/icc.h"

#include <lcms2.h>

#include <algorithm>
#include <array>

namespace smashpost::media {
namespace {

using Profile = std::unique_ptr<void, decltype(&cmsCloseProfile)>;

/// The many sRGB profiles differ by a rounding, which would only add noise.
bool acts_as_srgb(cmsHPROFILE profile, cmsHPROFILE srgb) {
  const std::unique_ptr<void, decltype(&cmsDeleteTransform)> transform(
      cmsCreateTransform(profile, TYPE_RGB_8, srgb, TYPE_RGB_8, INTENT_RELATIVE_COLORIMETRIC, cmsFLAGS_NOOPTIMIZE),
      cmsDeleteTransform);
  constexpr std::array<uint8_t, 5> kLevels{12, 50, 128, 200, 245};
  for (size_t i = 0; transform && i < 125; ++i) {
    const std::array from{kLevels[i % 5], kLevels[i / 5 % 5], kLevels[i / 25]};
    std::array<uint8_t, 3> to{};
    cmsDoTransform(transform.get(), from.data(), to.data(), 1);
    if (!std::equal(from.begin(), from.end(), to.begin(), [](int a, int b) { return std::abs(a - b) <= 2; }))
      return false;
  }
  return transform != nullptr;
}

}  // namespace

void IccConverter::Delete::operator()(void* transform) const { cmsDeleteTransform(transform); }

void IccConverter::open(const AVFrame& frame) {
  transform_.reset();
  const AVPixFmtDescriptor& format = *av_pix_fmt_desc_get(static_cast<AVPixelFormat>(frame.format));
  if ((format.flags & AV_PIX_FMT_FLAG_FLOAT) != 0) return;
  const Profile own(cmsOpenProfileFromMem(profile_.data(), profile_.size()), cmsCloseProfile);
  const Profile srgb(allocated(cmsCreate_sRGBProfile()), cmsCloseProfile);
  const bool grey = own && cmsGetColorSpace(own.get()) == cmsSigGrayData;
  if (own && !grey && acts_as_srgb(own.get(), srgb.get())) return;
  const bool deep = format.comp[0].depth > 8;
  const bool alpha = (format.flags & AV_PIX_FMT_FLAG_ALPHA) != 0;
  const size_t kind = (deep ? 2 : 0) + (alpha ? 1 : 0);
  to_ = std::array{AV_PIX_FMT_RGB24, AV_PIX_FMT_RGBA, AV_PIX_FMT_RGB48, AV_PIX_FMT_RGBA64}[kind];
  from_ = grey ? std::array{AV_PIX_FMT_GRAY8, AV_PIX_FMT_YA8, AV_PIX_FMT_GRAY16, AV_PIX_FMT_YA16}[kind] : to_;
  const cmsUInt32Number samples = BYTES_SH(deep ? 2 : 1) | EXTRA_SH(alpha ? 1 : 0);
  const cmsUInt32Number rgb = samples | COLORSPACE_SH(PT_RGB) | CHANNELS_SH(3);
  // Little CMS's quicker 8-bit path is several codes off near black.
  constexpr cmsUInt32Number kFlags = cmsFLAGS_COPY_ALPHA | cmsFLAGS_BLACKPOINTCOMPENSATION | cmsFLAGS_NOOPTIMIZE;
  if (own) {
    transform_.reset(cmsCreateTransform(own.get(), grey ? samples | COLORSPACE_SH(PT_GRAY) | CHANNELS_SH(1) : rgb,
                                        srgb.get(), rgb, INTENT_RELATIVE_COLORIMETRIC, kFlags));
  }
  if (transform_) {
    log_.info("{}: converted from its {} to sRGB", name_, made_.empty() ? "ICC profile" : "wide primaries");
  } else {
    log_.warn("{}: its ICC profile is damaged, or not for RGB or grey, so the picture is taken as sRGB", name_);
  }
}

void IccConverter::describe_primaries(AVFrame& frame) {
  const bool p3 = frame.color_primaries == AVCOL_PRI_SMPTE431 || frame.color_primaries == AVCOL_PRI_SMPTE432;
  const bool display_values = frame.color_trc != AVCOL_TRC_SMPTE2084 && frame.color_trc != AVCOL_TRC_ARIB_STD_B67 &&
                              frame.color_trc != AVCOL_TRC_LINEAR;
  if ((!p3 && frame.color_primaries != AVCOL_PRI_BT2020) || !display_values ||
      av_frame_get_side_data(&frame, AV_FRAME_DATA_ICC_PROFILE) != nullptr)
    return;
  std::string& bytes = made_[frame.color_primaries];
  if (bytes.empty()) {
    // These are from ITU-T H.273, table 2.
    const cmsCIExyY white =
        frame.color_primaries == AVCOL_PRI_SMPTE431 ? cmsCIExyY{0.314, 0.351, 1} : cmsCIExyY{0.3127, 0.3290, 1};
    const cmsCIExyYTRIPLE primaries = p3 ? cmsCIExyYTRIPLE{{0.680, 0.320, 1}, {0.265, 0.690, 1}, {0.150, 0.060, 1}}
                                         : cmsCIExyYTRIPLE{{0.708, 0.292, 1}, {0.170, 0.797, 1}, {0.131, 0.046, 1}};
    const Profile srgb(allocated(cmsCreate_sRGBProfile()), cmsCloseProfile);
    auto* curve = static_cast<cmsToneCurve*>(cmsReadTag(srgb.get(), cmsSigRedTRCTag));
    const std::array curves{curve, curve, curve};
    const Profile own(allocated(cmsCreateRGBProfile(&white, &primaries, curves.data())), cmsCloseProfile);
    cmsUInt32Number size = 0;
    cmsSaveProfileToMem(own.get(), nullptr, &size);
    bytes.resize(size);
    cmsSaveProfileToMem(own.get(), bytes.data(), &size);
  }
  std::ranges::copy(bytes, allocated(av_frame_new_side_data(&frame, AV_FRAME_DATA_ICC_PROFILE, bytes.size()))->data);
}

FramePtr IccConverter::convert(FramePtr frame) {
  const AVFrameSideData* data = av_frame_get_side_data(frame.get(), AV_FRAME_DATA_ICC_PROFILE);
  if (data == nullptr) return frame;
  const std::string_view profile(reinterpret_cast<const char*>(data->data), data->size);
  if (profile != profile_ || frame->format != format_) {
    profile_ = profile;
    format_ = frame->format;
    unpacker_.reset();
    open(*frame);
  }
  av_frame_remove_side_data(frame.get(), AV_FRAME_DATA_ICC_PROFILE);
  if (!transform_) return frame;
  if (frame->format != from_) {
    if (!unpacker_ || !unpacker_->takes(*frame))
      unpacker_.emplace(*frame, kMicroseconds, AVRational{0, 1}, fmt::format("format={}", av_get_pix_fmt_name(from_)),
                        name_);
    frame = unpacker_->convert(std::move(frame));
  }
  FramePtr result = new_frame();
  av_frame_copy_props(result.get(), frame.get());
  result->format = to_;
  result->width = frame->width;
  result->height = frame->height;
  result->colorspace = AVCOL_SPC_RGB;
  result->color_range = AVCOL_RANGE_JPEG;
  result->color_primaries = AVCOL_PRI_BT709;
  result->color_trc = AVCOL_TRC_UNSPECIFIED;
  check(av_frame_get_buffer(result.get(), 0), name_);
  for (ptrdiff_t y = 0; y < frame->height; ++y) {
    cmsDoTransform(transform_.get(), frame->data[0] + y * frame->linesize[0], result->data[0] + y * result->linesize[0],
                   frame->width);
  }
  return result;
}

}  // namespace smashpost::media
