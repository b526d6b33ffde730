#include "jobs/hdr_white.h"

#include "effects/hdr_input/sdr_white.h"
#include "media/frames.h"
#include "media/graph_text.h"
#include "media/read/length.h"

namespace smashpost {

std::optional<float> find_sdr_white(const std::string& input, const media::VideoReader& reader, const AVFrame& first) {
  constexpr int kMostFrames = 12;
  if (media::format_of(first).hdr == Hdr::kNone) return std::nullopt;
  effects::hdr_input::SdrWhiteFinder finder;
  if (reader.input().is_pipe() || reader.input().is_still()) {
    finder.add(media::view_of(first));
    return finder.white();
  }
  media::ReaderSetup setup{
      .options = reader.setup().options, .threads = reader.setup().threads, .stop = reader.setup().stop};
  setup.options.max_frames = 1;
  setup.options.filters = media::GraphText(setup.options.filters).without_edits();
  const double length = static_cast<double>(media::length_of(input, setup.options, setup.stop)) / media::kSecond;
  const int count = std::clamp(static_cast<int>(2 * length), 1, kMostFrames);
  for (int i = 0; i < count; ++i) {
    setup.edits = Span{SourceTime(duration_of(length * (i + 0.5) / count))};
    try {
      const media::FramePtr frame = media::VideoReader(input, setup, Log()).next_frame();
      if (media::format_of(*frame).hdr != Hdr::kNone) finder.add(media::view_of(*frame));
    } catch (const Error&) {
      finder.add(media::view_of(first));  // The file is shorter than it says.
    }
  }
  return finder.white();
}

}  // namespace smashpost
