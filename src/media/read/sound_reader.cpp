#include "media/read/sound_reader.h"

extern "C" {
#include <libavfilter/buffersink.h>
#include <libavutil/opt.h>
}

#include "base/error.h"

namespace smashpost::media {

SoundReader::SoundReader(const std::string& path, double start) : graph_(allocated(avfilter_graph_alloc())) {
  AVFilterContext* last = nullptr;
  // Each option is set by itself, so that no character of the file's name can be read as a graph's syntax.
  const auto append = [&](const char* name, const std::vector<std::pair<const char*, std::string>>& options) {
    const AVFilter* filter = avfilter_get_by_name(name);
    if (filter == nullptr) throw Error("this FFmpeg has no {} filter, which playing sound needs", name);
    AVFilterContext* next = allocated(avfilter_graph_alloc_filter(graph_.get(), filter, name));
    Dictionary values;
    for (const auto& [key, value] : options) values.set(key, value);
    if (avfilter_init_dict(next, values.address()) < 0 || (last != nullptr && avfilter_link(last, 0, next, 0) < 0))
      throw Error("{}: it has no sound that can be played", path);
    last = next;
  };
  append("amovie", {{"filename", "file:" + path}, {"seek_point", fmt::format("{:.3f}", std::max(start - 1, 0.0))}});
  append("atrim", {{"start", fmt::format("{:.3f}", start)}});
  append("aformat", {{"sample_fmts", "flt"}, {"sample_rates", std::to_string(kRate)}, {"channel_layouts", "stereo"}});
  append("abuffersink", {});
  sink_ = last;
  if (avfilter_graph_config(graph_.get(), nullptr) < 0) throw Error("{}: its sound cannot be played", path);
}

std::vector<float> SoundReader::next() {
  const FramePtr frame = new_frame();
  if (av_buffersink_get_frame(sink_, frame.get()) < 0) return {};
  const auto* samples = reinterpret_cast<const float*>(frame->data[0]);
  return {samples, samples + 2 * frame->nb_samples};
}

}  // namespace smashpost::media
