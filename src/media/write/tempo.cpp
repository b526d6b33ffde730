#include "media/write/tempo.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>

#include "media/filter_graph.h"
#include "media/write/audio_encoder.h"

extern "C" {
#include <libavfilter/buffersink.h>
}

namespace smashpost::media {
namespace {

/// Not every FFmpeg has Rubber Band. One atempo is good for a factor of 2 either way.
std::string stretchers_for(double speed) {
  if (avfilter_get_by_name("rubberband") != nullptr) {
    // In slow motion, resetting the phase at each transient would move sharp sounds by another amount than soft ones.
    return fmt::format("rubberband=tempo={}:channels=together:transients={},", speed, speed < 0.5 ? "smooth" : "crisp");
  }
  const auto count = static_cast<int>(std::ceil(std::abs(std::log2(speed))));
  std::string filters;
  for (int i = 0; i < count; ++i)
    filters += fmt::format("atempo={},", std::clamp(std::pow(speed, 1.0 / count), 0.5, 2.0));
  return filters;
}

/// Returns how many seconds early the stretchers put a sound. That varies with their release, so a beep is sent
/// through.
double lead_of(const std::string& stretchers, double speed, int sample_rate) {
  const CodecPtr mono(allocated(avcodec_alloc_context3(nullptr)));
  mono->sample_fmt = AV_SAMPLE_FMT_FLT;
  mono->sample_rate = sample_rate;
  av_channel_layout_default(&mono->ch_layout, 1);
  FilterGraph graph(*silence(*mono, 1), {1, sample_rate}, {0, 1}, stretchers + "aformat=sample_fmts=flt", "-speed");
  const auto samples_of = [](const AVFrame& frame) {
    return std::span(reinterpret_cast<float*>(frame.data[0]), frame.nb_samples);
  };
  constexpr int kBlock = 1024;
  const int beep = static_cast<int>(0.2 * std::max(speed, 1.0) * sample_rate);
  double energy = 0;
  double moment = 0;
  double given = 0;
  for (int sent = 0; sent < 3 * beep + kBlock;) {
    FramePtr frame = silence(*mono, kBlock);
    frame->pts = sent;
    for (float& sample : samples_of(*frame)) {
      if (sent / beep == 1) sample = static_cast<float>(std::sin(2 * std::numbers::pi * 1000 * sent / sample_rate));
      ++sent;
    }
    graph.send(std::move(frame));
    if (sent >= 3 * beep + kBlock) graph.send(nullptr);
    while (const FramePtr stretched = graph.receive()) {
      for (const float sample : samples_of(*stretched)) {
        energy += sample * sample;
        moment += sample * sample * given++;
      }
    }
  }
  return energy > 0 ? (1.5 * beep / speed - moment / energy) / sample_rate : 0;
}

}  // namespace

std::string tempo_filters(double speed, int sample_rate) {
  if (speed == 1) return "";
  const std::string stretchers = stretchers_for(speed);
  // The stretchers close up gaps, so those are filled first, and they leave the start where it was.
  return fmt::format("aresample={}:async=1:min_hard_comp=0.02,{}asetpts=STARTPTS/{}+(N/SR+{:.6f})/TB,", sample_rate,
                     stretchers, speed, lead_of(stretchers, speed, sample_rate));
}

}  // namespace smashpost::media
