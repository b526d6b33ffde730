#include "jobs/footage.h"

#include <cmath>

#include "config/table.h"
#include "effects/depth_of_field/depth_of_field.h"
#include "media/frames.h"
#include "media/graph_text.h"
#include "motion/settings.h"

namespace smashpost {
namespace {

Surface surface_of(media::FramePtr frame) {
  const FrameView view = media::view_of(*frame);
  return {view, std::shared_ptr<const AVFrame>(std::move(frame))};
}

}  // namespace

Footage::Footage(const std::string& path, const Settings& settings, const media::ReaderSetup& setup, const Log& log)
    : reader_(path, setup, log),
      files_(files_named_by(settings)),
      has_packets_(setup.wants_packets && reader_.streams().size() > 1),
      counts_frames_(!reader_.constant_rate() || media::GraphText(setup.options.filters).has_filter_like({"setpts"})),
      count_(static_cast<int64_t>(
          std::ceil((std::max(seconds_of(setup.edits.only_span().start() - setup.lead_in), 0.0) - 0.001) *
                    av_q2d(reader_.source_rate())))) {
  const auto add_files = [&](const std::vector<std::string>& more) {
    files_.insert(files_.end(), more.begin(), more.end());
  };
  add_files(reader_.input().files());
  add_files(media::GraphText(setup.options.filters).files());
  if (const std::string& vectors = settings.of<MotionSettings>().vectors; !vectors.empty())
    add_files(vectors_.emplace(vectors, media::Channels::kColour, reader_, log).files());
  const auto& dof = settings.of<effects::depth_of_field::DepthOfField>();
  if (!dof.enabled()) return;
  if (!dof.depth.empty()) {
    add_files(depth_.emplace(dof.depth, media::Channels::kDepthIfAny, reader_, log).files());
  } else if (!reader_.input().is_pipe() && reader_.input().video().codecpar->codec_id == AV_CODEC_ID_EXR) {
    depth_.emplace(path, media::Channels::kDepth, reader_, log);
  } else {
    throw media::missing_depth(reader_.input().name());
  }
}

std::vector<std::string> Footage::side_files() const {
  std::vector<std::string> files;
  for (const auto* side : {&vectors_, &depth_}) {
    if (*side) files.insert(files.end(), (*side)->files().begin(), (*side)->files().end());
  }
  return files;
}

std::optional<Footage::Item> Footage::next() {
  std::optional<media::Chunk> chunk = reader_.next();
  if (!chunk) return std::nullopt;
  if (!chunk->frame) return Item{nullptr, std::move(chunk->packets)};
  const auto frame = std::make_shared<Frame>();
  frame->source_time = reader_.source_time(chunk->frame->pts);
  frame->retimed_by = duration_of(reader_.source_seconds(*chunk->frame) - reader_.recorded_seconds(*chunk->frame));
  frame->rate = av_q2d(reader_.rate());
  frame->picture = surface_of(std::move(chunk->frame));
  frame->origin = frame->picture.owner;
  const double seconds = seconds_of(frame->source_time) - reader_.video_start();
  frame->number = counts_frames_ ? count_++ : std::llround(seconds * av_q2d(reader_.source_rate()));
  if (vectors_) frame->vectors = surface_of(vectors_->frame(seconds, frame->number));
  if (depth_) frame->depth = surface_of(depth_->frame(seconds, frame->number));
  return Item{frame, std::move(chunk->packets)};
}

SharedFrame Footage::next_frame() {
  while (const std::optional<Item> item = next()) {
    if (item->frame) return item->frame;
  }
  return nullptr;
}

EditList Footage::edits() const {
  Span span = reader_.edits().only_span();
  span.from =
      reader_.source_time(0) + media::as_duration(std::max<int64_t>(reader_.input().start_time() - reader_.shift(), 0));
  return span;
}

}  // namespace smashpost
