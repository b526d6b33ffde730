#include "media/read/matroska_picture.h"

#include <bit>
#include <map>

#include "base/limits.h"
#include "platform/files.h"

namespace smashpost::media {
namespace {

// The elements are those of RFC 9559.
constexpr uint64_t kSegment = 0x18538067;
constexpr uint64_t kTracks = 0x1654AE6B;
constexpr uint64_t kTrackEntry = 0xAE;
constexpr uint64_t kVideo = 0xE0;

uint64_t as_number(std::string_view bytes) {
  uint64_t number = 0;
  for (const char byte : bytes) number = number << 8 | static_cast<uint8_t>(byte);
  return number;
}

/// The bodies of the elements in `bytes`, by their IDs. One that runs past the end is cut there.
std::multimap<uint64_t, std::string_view> elements_in(std::string_view bytes) {
  std::multimap<uint64_t, std::string_view> found;
  const auto take_field = [&] {
    const size_t length = bytes.empty() ? 0 : std::countl_zero(static_cast<uint8_t>(bytes[0])) + 1;
    const std::string_view field = length <= 8 && length <= bytes.size() ? bytes.substr(0, length) : "";
    bytes.remove_prefix(field.size());
    return field;
  };
  for (std::string_view id; !(id = take_field()).empty();) {
    const std::string_view size = take_field();
    if (size.empty()) break;
    const uint64_t length = as_number(size) - (uint64_t{1} << 7 * size.size());
    const bool unknown = length + 1 == uint64_t{1} << 7 * size.size();
    bytes.remove_prefix(found.emplace(as_number(id), bytes.substr(0, unknown ? bytes.size() : length))->second.size());
  }
  return found;
}

std::string_view element(std::string_view bytes, uint64_t id) {
  const auto all = elements_in(bytes);
  return all.contains(id) ? all.lower_bound(id)->second : "";
}

}  // namespace

std::optional<MatroskaPicture> MatroskaPicture::read(const std::string& path, int video_index) {
  std::string head(size_t{1} << 17, '\0');
  head.resize(std::max<int64_t>(platform::open_file(path, platform::Open::kRead).read(head), 0));
  for (const auto& [id, track] : elements_in(element(element(head, kSegment), kTracks))) {
    const std::string_view video = id == kTrackEntry ? element(track, kVideo) : "";
    if (video.empty() || video_index-- > 0) continue;
    const auto number = [&](uint64_t field) {
      return static_cast<int>(std::min<uint64_t>(as_number(element(video, field)), 4 * kMaxFrameSide));
    };
    return MatroskaPicture{
        {number(0xB0), number(0xBA)},    number(0x54CC), number(0x54BB), number(0x54DD), number(0x54AA),
        {number(0x54B0), number(0x54BA)}};
  }
  return std::nullopt;
}

void MatroskaPicture::apply(AVFrame& frame, bool may_be_padded) const {
  constexpr int kMostPadding = 63;
  const Size padding{frame.width - stored.width, frame.height - stored.height};
  const Size shown{stored.width - left - right, stored.height - top - bottom};
  const int allowed = may_be_padded ? kMostPadding : 0;
  if (std::min(padding.width, padding.height) < 0 || std::max(padding.width, padding.height) > allowed ||
      shown.width <= 0 || shown.height <= 0 || shown == Size{frame.width, frame.height})
    return;
  frame.crop_left = left;
  frame.crop_top = top;
  frame.crop_right = right + padding.width;
  frame.crop_bottom = bottom + padding.height;
  check(av_frame_apply_cropping(&frame, AV_FRAME_CROP_UNALIGNED), "crop the picture");
  const bool shaped = display.width > 0 && display.height > 0;
  frame.sample_aspect_ratio =
      shaped ? av_div_q({display.width, display.height}, {shown.width, shown.height}) : AVRational{1, 1};
}

}  // namespace smashpost::media
