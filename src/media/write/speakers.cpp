#include "media/write/speakers.h"

#include <algorithm>
#include <bit>
#include <vector>

namespace smashpost::media {
namespace {

/// Empty for a codec that can name any layout, or that FFmpeg mixes down for by itself.
std::vector<uint64_t> layouts_of(AVCodecID codec) {
  constexpr uint64_t kMono = AV_CH_LAYOUT_MONO;
  constexpr uint64_t kStereo = AV_CH_LAYOUT_STEREO;
  switch (codec) {
    case AV_CODEC_ID_ALAC:
      return {kMono,
              kStereo,
              AV_CH_LAYOUT_SURROUND,
              AV_CH_LAYOUT_4POINT0,
              AV_CH_LAYOUT_5POINT0_BACK,
              AV_CH_LAYOUT_5POINT1_BACK,
              AV_CH_LAYOUT_6POINT1_BACK,
              AV_CH_LAYOUT_7POINT1_WIDE_BACK};
    case AV_CODEC_ID_FLAC:
      return {kMono,
              kStereo,
              AV_CH_LAYOUT_SURROUND,
              AV_CH_LAYOUT_QUAD,
              AV_CH_LAYOUT_5POINT0,
              AV_CH_LAYOUT_5POINT1,
              AV_CH_LAYOUT_6POINT1,
              AV_CH_LAYOUT_7POINT1};
    case AV_CODEC_ID_OPUS:
    case AV_CODEC_ID_VORBIS:
      return {kMono,
              kStereo,
              AV_CH_LAYOUT_SURROUND,
              AV_CH_LAYOUT_QUAD,
              AV_CH_LAYOUT_5POINT0_BACK,
              AV_CH_LAYOUT_5POINT1_BACK,
              AV_CH_LAYOUT_6POINT1,
              AV_CH_LAYOUT_7POINT1};
    case AV_CODEC_ID_MP2:
    case AV_CODEC_ID_MP3:
    case AV_CODEC_ID_WMAV2:
      return {kMono, kStereo};
    default:
      return {};
  }
}

}  // namespace

uint64_t speakers_for(AVCodecID codec, uint64_t wanted) {
  constexpr uint64_t kSides = AV_CH_SIDE_LEFT | AV_CH_SIDE_RIGHT;
  constexpr uint64_t kBacks = AV_CH_BACK_LEFT | AV_CH_BACK_RIGHT;
  const std::vector<uint64_t> layouts = layouts_of(codec);
  if (layouts.empty() || wanted == 0) return wanted;
  // With one pair of surround speakers, players take the sides and the backs for the same pair.
  const uint64_t pair = wanted & (kSides | kBacks);
  const uint64_t swapped = pair == kSides || pair == kBacks ? wanted ^ kSides ^ kBacks : wanted;
  const auto cost = [&](uint64_t layout) {
    const int lacking = std::popcount(wanted & ~layout);
    return std::tuple(std::min(lacking, std::popcount(swapped & ~layout)), std::popcount(layout), lacking);
  };
  return *std::ranges::min_element(layouts, {}, cost);
}

uint64_t speakers_of(const AVChannelLayout& layout) {
  AVChannelLayout named = layout;
  if (layout.order == AV_CHANNEL_ORDER_UNSPEC) av_channel_layout_default(&named, layout.nb_channels);
  return named.order == AV_CHANNEL_ORDER_NATIVE ? named.u.mask : 0;
}

}  // namespace smashpost::media
