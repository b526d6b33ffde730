#include "engine/edit/frame_maker.h"
#include <map>
#include "cpu/components.h"
#include "screen/fill.h"

namespace smashpost {
namespace {

using effects::remix::Layer;

double share_of(Duration part, Duration whole) { return seconds_of(part) / seconds_of(whole); }

/// Returns a layer that shows a frame as it is, with a share of `weight`. `cells` is the size of the other layers'
/// paths.
Layer still_layer(const Frame& frame, Size cells, double weight) {
  return {{frame.picture, frame.picture},
          {frame.serial, frame.serial},
          motion::Path(cells, {{}, {static_cast<float>(weight), 0}}),
          false};
}

/// Returns enough taps that a streak has no gaps to be seen.
int taps_for(const Layer& layer) {
  constexpr float kPixelsApart = 1.5F;
  constexpr int kMostTaps = 12;
  float longest = 0;
  for (const motion::PathCell& cell : layer.path.pixels) longest = std::max(longest, dot(cell.travel, cell.travel));
  return std::min(static_cast<int>(std::sqrt(longest) * (layer.until - layer.from) / kPixelsApart) + 1, kMostTaps);
}

}  // namespace

SourceTime FrameMaker::start_of_motion(Frame& first, Frame& second) {
  if (second.link != Frame::Link::kFollows || analyser_.is_cut_between(first, second)) return second.source_time;
  // A frame that a variable rate holds for long is a pause, which ends with one frame's motion.
  const double gap = seconds_of(second.source_time - first.source_time);
  const bool held = gap * first.rate > 4.5 && gap > 0.25;
  return held ? second.source_time - first.duration() : first.source_time;
}

Layer FrameMaker::layer_between(Frame& first, Frame& second, motion::Path path, double from, double until) {
  if (!second.backdrops) {
    const SharedMask hud = first.unmoved.value_or(nullptr);
    Mask graphics = analyser_.flow_between(first, second)
                        .fixed_graphics(first.picture, second.picture, hud ? &hud->pixels() : nullptr);
    Frame::Backdrops& backdrops =
        second.backdrops.emplace(Frame::Backdrops{{first.picture, second.picture}, {first.serial, second.serial}});
    if (!graphics.empty()) {
      backdrops.graphics = std::make_shared<const HudMask>(std::move(graphics));
      const screen::Fill fill(*backdrops.graphics, first.picture.format);
      for (int side = 0; side < 2; ++side) {
        backdrops.pictures[side] = pictures_.copy_of(backdrops.pictures[side]);
        backdrops.serials[side] = -2 * second.serial - 2 - side;  // A frame's own serial is never negative.
        fill.paint(backdrops.pictures[side]);
      }
    }
  }
  const auto& [pictures, serials, graphics] = *second.backdrops;
  if (graphics && std::ranges::count(graphics_, graphics) == 0) graphics_.push_back(graphics);
  return {{pictures[0], pictures[1]}, serials, std::move(path), true, static_cast<float>(from),
          static_cast<float>(until)};
}

SharedMask FrameMaker::unmoved_in(const Frame& nearest) const {
  SharedMask hud = nearest.unmoved.value_or(nullptr);
  if (graphics_.empty()) return hud;
  Mask all = hud ? hud->pixels() : Mask(nearest.picture.format.size);
  for (const SharedMask& graphics : graphics_) add_patch(all, graphics->pixels(), 0, 0);
  return std::make_shared<const HudMask>(std::move(all));
}

Frame FrameMaker::make(std::span<Frame* const> sources, Exposure exposure) {
  const SourceTime time = exposure.from + (exposure.until - exposure.from) / 2;
  size_t before = 0;
  while (before + 1 < sources.size() && sources[before + 1]->source_time <= time) ++before;
  Frame& first = *sources[before];
  Frame& second = *sources[std::min(before + 1, sources.size() - 1)];
  const SourceTime start = &first == &second ? time : start_of_motion(first, second);
  const double share = time > start ? share_of(time - start, second.source_time - start) : 0;
  const Frame& nearest = share > 0.5 + 1e-6 ? second : first;
  Layers layers;
  graphics_.clear();
  if (exposure.from == exposure.until) {
    if (share == 0) return first;
    for (motion::Path& path : analyser_.flow_between(first, second).paths_at(static_cast<float>(share)))
      layers.push_back(layer_between(first, second, std::move(path), share, share));
    layers.back().moves = false;
    return drawn_from(nearest, std::move(layers), false);
  }

  // The shutter is open only within the scene that its middle shows.
  const auto is_cut_after = [&](size_t i) {
    const bool same_form = sources[i]->picture.format == sources[i + 1]->picture.format;
    return !same_form ||
           (sources[i + 1]->link == Frame::Link::kFollows && analyser_.is_cut_between(*sources[i], *sources[i + 1]));
  };
  size_t earliest = before;
  while (earliest > 0 && !is_cut_after(earliest - 1)) --earliest;
  double covered = 0;
  for (size_t i = earliest; i + 1 < sources.size() && !is_cut_after(i); ++i) {
    const Exposure part{std::max(exposure.from, start_of_motion(*sources[i], *sources[i + 1])),
                        std::min(exposure.until, sources[i + 1]->source_time)};
    if (part.until <= part.from) continue;
    const double weight = share_of(part.until - part.from, exposure.until - exposure.from);
    add_streaks(*sources[i], *sources[i + 1], part, weight, layers);
    covered += weight;
  }
  if (layers.empty()) return nearest;
  if (covered < 1 - 1e-5) layers.push_back(still_layer(nearest, layers.front().path.size(), 1 - covered));
  return drawn_from(nearest, std::move(layers), !nearest.picture.format.linear);
}

/// Each slice of the exposure is a streak through the nearer frame alone, so a wrong path gives no double image.
void FrameMaker::add_streaks(Frame& first, Frame& second, Exposure part, double weight, Layers& layers) {
  constexpr int kSlices = 4;
  const SourceTime start = start_of_motion(first, second);
  const auto share_at = [&](SourceTime time) { return share_of(time - start, second.source_time - start); };
  for (int slice = 0; slice < kSlices; ++slice) {
    const double from = std::max(share_at(part.from), 1.0 * slice / kSlices);
    const double until = std::min(share_at(part.until), (slice + 1.0) / kSlices);
    if (until - from < 1e-6) continue;
    const int side = 2 * slice / kSlices;
    const double own_weight = weight * (until - from) / (share_at(part.until) - share_at(part.from));
    motion::Path path =
        analyser_.flow_between(first, second)
            .streak_at(static_cast<float>(from + until) / 2, side, static_cast<float>(side == 0 ? until : 1 - from),
                       static_cast<float>(own_weight));
    Layer& layer = layers.emplace_back(layer_between(first, second, std::move(path), from, until));
    layer.taps = taps_for(layer);
  }
}

Frame FrameMaker::drawn_from(const Frame& nearest, Layers layers, bool in_light) {
  const Format format = nearest.picture.format;
  const SharedMask unmoved = unmoved_in(nearest);
  Frame made = nearest;
  made.picture = pictures_.get(format);
  made.backdrops.reset();
  const auto is_clear = [](const Layer& layer) { return !std::ranges::all_of(layer.frames, cpu::is_opaque); };
  Layers for_alpha = std::ranges::any_of(layers, is_clear) ? layers : Layers();
  colour_.start(std::move(layers), nearest.picture, nearest.serial, unmoved,
                in_light && format.layout->sample() != Sample::kF32, made.picture);
  if (!for_alpha.empty()) move_alpha(std::move(for_alpha), nearest, unmoved, made.picture);
  return made;
}

/// The back ends move only colour, so alpha goes through them as a grey picture.
void FrameMaker::move_alpha(Layers layers, const Frame& nearest, const SharedMask& unmoved, const FrameView& made) {
  const Format format{find_layout("gbrp16le"), made.format.size};
  std::map<const uint8_t*, Surface> greys;
  const auto grey_of = [&](const FrameView& frame) {
    const auto [entry, is_new] = greys.try_emplace(frame.planes[0]);
    if (is_new) entry->second = alphas_.get(format);
    for (int index = 0; index < 3 && is_new; ++index) cpu::copy_component(frame, 3, entry->second, index);
    return entry->second;
  };
  for (Layer& layer : layers) std::ranges::transform(layer.frames, layer.frames.begin(), grey_of);
  const Surface moved = alphas_.get(format);
  alpha_.start(std::move(layers), grey_of(nearest.picture), nearest.serial, unmoved, false, moved);
  alpha_.finish(alpha_.started());
  colour_.finish(colour_.started());
  cpu::copy_component(moved, 0, made, 3);
}

}  // namespace smashpost
