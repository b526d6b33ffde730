#include "engine/edit/frame_maker.h"

#include "config/retime_settings.h"

namespace smashpost {
namespace {

using effects::remix::Layer;

Layer layer_between(const Moment& first, const Moment& second, motion::Path path, double from, double until) {
  return {{first.input.picture, second.input.picture},
          {first.number, second.number},
          std::move(path),
          true,
          static_cast<float>(from),
          static_cast<float>(until)};
}

/// A moment as it is, with a share of `weight`. `cells` is the size of the other layers' paths.
Layer still_layer(const Moment& moment, Size cells, double weight) {
  Layer layer = layer_between(moment, moment, motion::Path(cells, {{}, {static_cast<float>(weight), 0}}), 0, 0);
  layer.moves = false;
  return layer;
}

/// Enough that a streak has no gaps to be seen.
int taps_for(const Layer& layer) {
  constexpr float kPixelsApart = 1.5F;
  constexpr int kMostTaps = 12;
  float longest = 0;
  for (const motion::PathCell& cell : layer.path.pixels) longest = std::max(longest, dot(cell.travel, cell.travel));
  return std::min(static_cast<int>(std::sqrt(longest) * (layer.until - layer.from) / kPixelsApart) + 1, kMostTaps);
}

}  // namespace

FrameMaker::FrameMaker(Settings settings, const Executor& executor, Log log,
                       std::shared_ptr<vulkan::SharedDevice> device)
    : settings_(std::move(settings)),
      executor_(executor),
      pair_(executor),
      runner_(std::move(log), std::move(device)) {}

double FrameMaker::start_of_motion(Moment& first, Moment& second) {
  if (!second.follows_on) return second.input.time;
  for (Moment* moment : {&first, &second}) {
    const SharedMask hud = moment->hud.value_or(nullptr);
    if (!moment->thumbnail) {
      moment->thumbnail = motion::thumbnail_of(moment->input.picture, hud ? &hud->pixels() : nullptr,
                                               settings_.of<MotionSettings>().quality);
    }
  }
  pair_.compare(first.thumbnail, second.thumbnail);
  if (pair_.is_cut()) return second.input.time;
  // A frame that a variable rate holds for long is a pause, which ends with one frame's motion.
  const double gap = second.input.time - first.input.time;
  const bool held = gap > 4.5 * first.input.duration && gap * settings_.of<RetimeSettings>().speed > 0.25;
  return held ? second.input.time - first.input.duration : first.input.time;
}

Input FrameMaker::make(std::span<Moment* const> moments, Exposure exposure) {
  const double time = (exposure.from + exposure.until) / 2;
  size_t before = 0;
  while (before + 1 < moments.size() && moments[before + 1]->input.time <= time) ++before;
  Moment& first = *moments[before];
  Moment& second = *moments[std::min(before + 1, moments.size() - 1)];
  const double start = &first == &second ? time : start_of_motion(first, second);
  const double share = time > start ? (time - start) / (second.input.time - start) : 0;
  const Moment& nearest = share > 0.5 + 1e-6 ? second : first;
  Layers layers;
  if (exposure.from == exposure.until) {
    if (share == 0) return first.input;
    for (motion::Path& path : pair_.paths_at(static_cast<float>(share)))
      layers.push_back(layer_between(first, second, std::move(path), share, share));
    layers.back().moves = false;
    return drawn_from(nearest, std::move(layers), false);
  }

  // The shutter is open only within the scene that its middle shows.
  const auto is_cut_after = [&](size_t i) {
    const bool same_form = moments[i]->input.picture.format == moments[i + 1]->input.picture.format;
    return !same_form ||
           (moments[i + 1]->follows_on && start_of_motion(*moments[i], *moments[i + 1]) == moments[i + 1]->input.time);
  };
  size_t earliest = before;
  while (earliest > 0 && !is_cut_after(earliest - 1)) --earliest;
  double covered = 0;
  for (size_t i = earliest; i + 1 < moments.size() && !is_cut_after(i); ++i) {
    const Exposure part{std::max(exposure.from, start_of_motion(*moments[i], *moments[i + 1])),
                        std::min(exposure.until, moments[i + 1]->input.time)};
    if (part.until <= part.from) continue;
    const double weight = (part.until - part.from) / (exposure.until - exposure.from);
    add_streaks(*moments[i], *moments[i + 1], part, weight, layers);
    covered += weight;
  }
  if (layers.empty()) return nearest.input;
  if (covered < 1 - 1e-5) layers.push_back(still_layer(nearest, layers.front().path.size(), 1 - covered));
  return drawn_from(nearest, std::move(layers), !nearest.input.picture.format.linear);
}

/// Each slice of the exposure is a streak through the nearer frame alone, so a wrong path gives no double image.
void FrameMaker::add_streaks(Moment& first, Moment& second, Exposure part, double weight, Layers& layers) {
  constexpr int kSlices = 4;
  const double start = start_of_motion(first, second);
  const auto share_at = [&](double time) { return (time - start) / (second.input.time - start); };
  for (int slice = 0; slice < kSlices; ++slice) {
    const double from = std::max(share_at(part.from), 1.0 * slice / kSlices);
    const double until = std::min(share_at(part.until), (slice + 1.0) / kSlices);
    if (until - from < 1e-6) continue;
    const int side = 2 * slice / kSlices;
    const double own_weight = weight * (until - from) / (share_at(part.until) - share_at(part.from));
    motion::Path path =
        pair_.streak_at(static_cast<float>(from + until) / 2, side, static_cast<float>(side == 0 ? until : 1 - from),
                        static_cast<float>(own_weight));
    Layer& layer = layers.emplace_back(layer_between(first, second, std::move(path), from, until));
    layer.taps = taps_for(layer);
  }
}

Input FrameMaker::drawn_from(const Moment& nearest, Layers layers, bool in_light) {
  Input made = nearest.input;
  const Format format = made.picture.format;
  const effects::remix::Remix remix{in_light && format.layout->sample() != Sample::kF32};
  const Plan plan = remix.plan_for(format);
  if (configured_ != std::pair(format, in_light)) runner_.configure(settings_, plan, executor_);
  configured_ = {format, in_light};
  const std::shared_ptr<const OwnedFrame> frame = frames_.get(format);
  FrameJob job{made.picture, frame->view()};
  job.input.format = job.output.format = plan.input;
  job.hud = nearest.hud.value_or(nullptr);
  job.notes.of<effects::remix::Layers>() = std::make_shared<const Layers>(std::move(layers));
  runner_.submit(job);
  runner_.finish_oldest();
  made.picture = frame->view();
  made.owner = std::make_shared<std::array<std::shared_ptr<const void>, 2>>(
      std::array<std::shared_ptr<const void>, 2>{frame, made.owner});
  return made;
}

}  // namespace smashpost
