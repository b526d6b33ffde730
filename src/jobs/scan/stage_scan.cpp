// Recognises the stage that a match is on, from frames spread over it.

#include "jobs/scan/scan.h"

namespace smashpost::scan {
namespace {

FrameView game_picture(const Source& source, const Match& match, const FrameView& frame) {
  const std::optional<Rectangle> game = source.game_in(match, frame.format.size);
  return game ? frame.part(whole_blocks_of(*game, frame.format)) : frame;
}

}  // namespace

std::string recognise_stage(const Source& source, const Match& match) {
  const Executor::Scope scope(source.executor);
  screen::StageRecogniser recogniser;
  source.sample(
      match, screen::StageRecogniser::kMostFrames,
      [&](const FrameView& frame) {
        recogniser.add(game_picture(source, match, frame));
        return !recogniser.is_finished();
      },
      [&] { return !recogniser.stage().empty(); });
  return recogniser.stage();
}

std::string recognise_stage(const Source& source, const Match& match, const AVFrame& still) {
  const Executor::Scope scope(source.executor);
  screen::StageRecogniser recogniser;
  recogniser.add(game_picture(source, match, source.view_of(still)));
  return recogniser.stage();
}

}  // namespace smashpost::scan
