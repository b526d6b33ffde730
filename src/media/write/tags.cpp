#include "media/write/tags.h"

#include <algorithm>
#include <array>

#include "base/text.h"

extern "C" {
#include <libavutil/timecode.h>
}

namespace smashpost::media {

void copy_tags(const AVDictionary* from, AVDictionary** to) {
  constexpr std::array kStale{"encoder",      "duration",    "bps",           "number_of_",
                              "_statistics_", "major_brand", "minor_version", "compatible_brands"};
  const AVDictionaryEntry* tag = nullptr;
  while ((tag = av_dict_get(from, "", tag, AV_DICT_IGNORE_SUFFIX)) != nullptr) {
    const std::string key = lower_case(tag->key);
    if (std::none_of(kStale.begin(), kStale.end(), [&](const char* stale) { return key.starts_with(stale); }))
      av_dict_set(to, tag->key, tag->value, 0);
  }
}

void copy_stream_tags(const AVStream& input, AVStream& output, const Target& target) {
  copy_tags(input.metadata, &output.metadata);
  output.disposition = input.disposition;
  // Players and editors take an MP4 track's name from its handler.
  const AVDictionaryEntry* title = av_dict_get(input.metadata, "title", nullptr, 0);
  if (title != nullptr && target.is_mp4_family()) av_dict_set(&output.metadata, "handler_name", title->value, 0);
}

void move_timecode(const VideoReader& reader, AVDictionary** tags) {
  const AVDictionaryEntry* tag = av_dict_get(*tags, "timecode", nullptr, 0);
  AVStream& video = reader.input().video();
  if (tag == nullptr || reader.shift() == 0) return;
  const AVRational rate = av_guess_frame_rate(&reader.input().context(), &video, nullptr);
  const int64_t start =
      video.start_time == AV_NOPTS_VALUE ? 0 : av_rescale_q(video.start_time, video.time_base, kMicroseconds);
  const int64_t first = reader.shift() + av_rescale_q(reader.model().pts, reader.time_base(), kMicroseconds);
  AVTimecode timecode{};
  if (av_timecode_init_from_string(&timecode, rate, tag->value, nullptr) < 0) return;
  timecode.flags |= AV_TIMECODE_FLAG_24HOURSMAX;
  std::array<char, AV_TIMECODE_STR_SIZE> text{};
  const auto frames = static_cast<int>(av_rescale_q(first - start, kMicroseconds, av_inv_q(rate)));
  av_dict_set(tags, "timecode", av_timecode_make_string(&timecode, text.data(), frames), 0);
}

}  // namespace smashpost::media
