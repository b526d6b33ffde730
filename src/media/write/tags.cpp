#include "media/write/tags.h"

#include <algorithm>
#include <array>

#include <cmath>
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
  output.disposition = input.disposition;
  if (target.options().is_anonymous()) {
    if (const AVDictionaryEntry* language = av_dict_get(input.metadata, "language", nullptr, 0))
      av_dict_set(&output.metadata, "language", language->value, 0);
    return;
  }
  copy_tags(input.metadata, &output.metadata);
  // Players and editors take an MP4 track's name from its handler.
  const AVDictionaryEntry* title = av_dict_get(input.metadata, "title", nullptr, 0);
  if (title != nullptr && target.is_mp4_family()) av_dict_set(&output.metadata, "handler_name", title->value, 0);
}

void move_timecode(const VideoReader& reader, AVRational rate, AVDictionary** tags) {
  const AVDictionaryEntry* tag = av_dict_get(*tags, "timecode", nullptr, 0);
  AVStream& video = reader.input().video();
  if (tag == nullptr) return;
  const AVRational own_rate = av_guess_frame_rate(&reader.input().context(), &video, nullptr);
  const int64_t start =
      video.start_time == AV_NOPTS_VALUE ? 0 : av_rescale_q(video.start_time, video.time_base, kMicroseconds);
  const int64_t first = reader.shift() + av_rescale_q(reader.model().pts, reader.time_base(), kMicroseconds);
  AVTimecode timecode{};
  if (av_timecode_init_from_string(&timecode, own_rate, tag->value, nullptr) < 0) return;
  timecode.flags |= AV_TIMECODE_FLAG_24HOURSMAX;
  std::array<char, AV_TIMECODE_STR_SIZE> text{};
  const auto frames = static_cast<int>(av_rescale_q(first - start, kMicroseconds, av_inv_q(own_rate)));
  const std::string moved = av_timecode_make_string(&timecode, text.data(), reader.shift() != 0 ? frames : 0);
  // The clock's time stays, and only the count of frames within its second is another.
  const size_t mark = moved.find_last_of(":;");
  const auto each_second = static_cast<int>(std::lround(av_q2d(rate)));
  const bool drops = moved[mark] == ';' && each_second % 30 == 0 && av_cmp_q(rate, {each_second, 1}) != 0;
  const auto within = static_cast<int>(parse_number(moved.substr(mark + 1)).value_or(0) * each_second / timecode.fps);
  av_dict_set(tags, "timecode", fmt::format("{}{}{:02}", moved.substr(0, mark), drops ? ';' : ':', within).c_str(), 0);
}

}  // namespace smashpost::media
