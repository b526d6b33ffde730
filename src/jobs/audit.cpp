#include "jobs/audit.h"

extern "C" {
#include <libavutil/parseutils.h>
}

#include "config/retime_settings.h"
#include "media/graph_text.h"

namespace smashpost {
namespace {

double as_seconds(int64_t microseconds) { return static_cast<double>(microseconds) / media::kSecond; }

/// Where the container says that a track ends, in microseconds. It is 0 where it does not say.
int64_t declared_end(const media::Demuxer& input, const AVStream& stream) {
  if (input.is("mov") && stream.duration > 0)
    return av_rescale_q(stream.duration, stream.time_base, media::kMicroseconds);
  const AVDictionaryEntry* tag = input.is("matroska") ? av_dict_get(stream.metadata, "DURATION", nullptr, 0) : nullptr;
  int64_t end = 0;
  // A tag that outlasts the file was copied from an earlier one.
  const bool given = tag != nullptr && av_parse_time(&end, tag->value, 1) >= 0;
  return given && end <= input.context().duration + media::kSecond ? end : 0;
}

void compare_with_declared(const media::VideoReader& reader, const Log& log) {
  const media::Demuxer& input = reader.input();
  for (const auto& [index, end] : reader.tally().ends) {
    const AVStream& stream = *input.context().streams[index];
    const AVMediaType type = stream.codecpar->codec_type;
    const int64_t declared = type == AVMEDIA_TYPE_VIDEO || type == AVMEDIA_TYPE_AUDIO ? declared_end(input, stream) : 0;
    if (end < declared - media::kSecond && (stream.disposition & AV_DISPOSITION_ATTACHED_PIC) == 0) {
      log.warn("{}: track {} declares a length of {:.2f} s, and {:.2f} s could be read", input.name(), index,
               as_seconds(declared), as_seconds(end));
    }
  }
}

void compare_decoded(const media::VideoReader& reader, const Log& log) {
  const media::VideoTally& tally = reader.tally();
  const AVCodecParameters& codec = *reader.input().video().codecpar;
  // A field may have a packet of its own, and so may a frame of VP8 that is never shown. A seek costs a few frames.
  const bool one_for_one = codec.field_order <= AV_FIELD_PROGRESSIVE && codec.codec_id != AV_CODEC_ID_VP8;
  if (one_for_one && tally.frames < tally.packets - (reader.shift() != 0 ? 16 : 1)) {
    log.warn("{}: the video has {} packets, and they decode to only {} frames", reader.input().name(), tally.packets,
             tally.frames);
  }
}

void compare_filtered(const media::VideoReader& reader, const std::string& filters, const Log& log) {
  const media::VideoTally& tally = reader.tally();
  const double before = as_seconds(tally.kept_end);
  const double after = as_seconds(tally.filtered_end);
  if (std::abs(after - before) < 0.1 + 1.5 / std::min(av_q2d(reader.rate()), av_q2d(reader.source_rate()))) return;
  const bool cut = media::GraphText(filters).has_filter_like({"trim", "select"});
  log.warn("-vf makes the picture last {:.2f} s in place of {:.2f} s, and the sound is not retimed with it; {}", after,
           before, cut ? "-ss and -t cut both" : "-speed changes the speed of both");
}

void compare_written(const media::TrackCount& track, const std::string& name, const Recipe& recipe, const Log& log) {
  const auto& [read, written] = std::tie(track.read, track.written);
  if (track.type == AVMEDIA_TYPE_VIDEO) {
    if (written.packets != read.packets)
      throw Error("{}: {} frames went to the encoder, and {} came out; choose another with -c:v", name, read.packets,
                  written.packets);
  } else if (track.type == AVMEDIA_TYPE_AUDIO) {
    // A gap may have been filled, so only less sound is a loss.
    const double speed = recipe.settings.of<RetimeSettings>().speed;
    if (recipe.output.audio_filters.empty() && written.seconds < (read.seconds * 0.995 - 0.25) / speed - 0.1) {
      log.warn("{}: audio track {} has {:.2f} s of sound in {} packets, and {:.2f} s in {} packets were written", name,
               track.input, read.seconds, read.packets, written.seconds, written.packets);
    }
  } else if (written.packets < read.packets) {
    log.warn("{}: track {} has {} packets, and {} were written", name, track.input, read.packets, written.packets);
  }
}

}  // namespace

void audit(const media::VideoReader& reader, const std::vector<media::TrackCount>& tracks, const Recipe& recipe,
           bool read_whole, const Log& log) {
  for (const media::TrackCount& track : tracks) compare_written(track, reader.input().name(), recipe, log);
  const media::VideoTally& tally = reader.tally();
  if (tally.reached_end && !tally.damaged && !tally.mended) compare_with_declared(reader, log);
  if (!read_whole) return;
  if (tally.reached_end && !tally.damaged) compare_decoded(reader, log);
  const bool has_sound = std::ranges::count(tracks, AVMEDIA_TYPE_AUDIO, &media::TrackCount::type) > 0;
  if (has_sound && !recipe.input.filters.empty() && recipe.output.audio_filters.empty() && recipe.input.max_frames == 0)
    compare_filtered(reader, recipe.input.filters, log);
}

}  // namespace smashpost
