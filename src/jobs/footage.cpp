#include "jobs/footage.h"

#include <cmath>

#include "config/table.h"
#include "effects/depth_of_field/depth_of_field.h"
#include "media/frames.h"

namespace smashpost {

Footage::Footage(const std::string& path, const Settings& settings, const media::ReaderSetup& setup, const Log& log)
    : reader_(path, setup, log),
      time_base_(reader_.time_base()),
      origin_(static_cast<double>(std::max<int64_t>(reader_.input().start_time() - reader_.shift(), 0)) / AV_TIME_BASE),
      files_(files_named_by(settings)),
      has_packets_(setup.wants_packets && reader_.streams().size() > 1),
      counts_frames_(!reader_.constant_rate() || setup.options.filters.find("setpts") != std::string::npos),
      count_(static_cast<int64_t>(
          std::ceil((std::max(std::max(setup.options.start, 0.0) + setup.frames_from, 0.0) - 0.001) *
                    av_q2d(reader_.source_rate())))) {
  const auto add_files = [&](const std::vector<std::string>& more) {
    files_.insert(files_.end(), more.begin(), more.end());
  };
  add_files(reader_.input().files());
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

std::optional<Shot> Footage::next() {
  std::optional<media::Chunk> chunk = reader_.next();
  if (!chunk) return std::nullopt;
  Shot shot{std::move(*chunk)};
  if (!shot.chunk.frame) return shot;
  const double seconds = reader_.source_seconds(*shot.chunk.frame) - reader_.video_start();
  shot.number = counts_frames_ ? count_++ : std::llround(seconds * av_q2d(reader_.source_rate()));
  if (vectors_) shot.vectors = vectors_->frame(seconds, shot.number);
  if (depth_) shot.depth = depth_->frame(seconds, shot.number);
  return shot;
}

Input Footage::input_of(const Shot& shot) const {
  Input input{media::view_of(*shot.chunk.frame), seconds(*shot.chunk.frame)};
  if (shot.vectors) input.vectors = media::view_of(*shot.vectors);
  if (shot.depth) input.depth = media::view_of(*shot.depth);
  input.source_offset = reader_.source_seconds(*shot.chunk.frame) - input.time;
  input.number = shot.number;
  input.duration = 1 / av_q2d(reader_.rate());
  return input;
}

}  // namespace smashpost
