#include "media/write/chapters.h"

#include <algorithm>
#include <span>

namespace smashpost::media {
namespace {

/// The times are in milliseconds.
AVChapter* append_chapter(AVFormatContext& output, int64_t id, int64_t start, int64_t end) {
  auto* chapter = static_cast<AVChapter*>(allocated(av_mallocz(sizeof(AVChapter))));
  *chapter = {id, {1, 1000}, start, end, nullptr};
  av_dynarray_add(&output.chapters, reinterpret_cast<int*>(&output.nb_chapters), chapter);
  return chapter;
}

/// Returns null for a chapter that the edit list leaves out.
AVChapter* add_chapter(int64_t id, SourceTime start, SourceTime end, const VideoReader& reader,
                       AVFormatContext& output) {
  const EditList edits = reader.edits();
  const auto on_output = [&](SourceTime time) {
    const Duration played = edits.output_time(std::min(time, edits.only_span().until)).time_since_epoch();
    return std::max<int64_t>(as_microseconds(played + reader.output_start()), 0) / 1000;
  };
  if (on_output(end) <= on_output(start) && end > start) return nullptr;
  return append_chapter(output, id, on_output(start), on_output(end));
}

}  // namespace

void add_chapters(const std::vector<Chapter>& chapters, const VideoReader& reader, AVFormatContext& output) {
  for (const auto& [start, end, title] : chapters) {
    if (AVChapter* chapter = add_chapter(output.nb_chapters + 1, start, end, reader, output))
      av_dict_set(&chapter->metadata, "title", title.c_str(), 0);
  }
}

void copy_chapters(const VideoReader& reader, AVFormatContext& output) {
  const AVFormatContext& input = reader.input().context();
  for (const AVChapter* from : std::span(input.chapters, input.nb_chapters)) {
    const auto time_of = [&](int64_t stamp) {
      return SourceTime(as_duration(stamp, from->time_base) - as_duration(reader.input().start_time()));
    };
    if (AVChapter* chapter = add_chapter(from->id, time_of(from->start), time_of(from->end), reader, output))
      av_dict_copy(&chapter->metadata, from->metadata, 0);
  }
}

void fill_gaps_between_chapters(AVFormatContext& output, bool only_first) {
  constexpr int64_t kShortestGap = 50;
  const auto sort = [&] {
    std::ranges::stable_sort(std::span(output.chapters, output.nb_chapters), {}, &AVChapter::start);
  };
  sort();
  int64_t end = 0;
  for (unsigned i = 0, count = output.nb_chapters; i < count; ++i) {
    const AVChapter& chapter = *output.chapters[i];
    if (chapter.start - end >= kShortestGap && (i == 0 || !only_first)) append_chapter(output, 0, end, chapter.start);
    end = chapter.end > chapter.start ? chapter.end : INT64_MAX / 2;  // One that has no end lasts until the next.
  }
  sort();
  // The muxer leaves out a chapter that has no title at all.
  for (AVChapter* chapter : std::span(output.chapters, output.nb_chapters))
    av_dict_set(&chapter->metadata, "title", "", AV_DICT_DONT_OVERWRITE);
}

}  // namespace smashpost::media
