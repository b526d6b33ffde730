#include "jobs/snapshot.h"

#include "base/text.h"
#include "jobs/hdr_white.h"
#include "jobs/interrupt.h"

namespace smashpost {

Snapshot::Snapshot(const std::string& path, const Recipe& recipe, const Log& log)
    : log_(log.without_repeats()),
      matches_(
          path, recipe, std::nullopt, [](double) {}, log),
      setup_{.options = recipe.input,
             .edits = matches_.edits(),
             .threads = recipe.settings.threads,
             .stop = recipe.stop,
             .fields = media::as_one_frame},
      footage_(path, recipe.settings, setup_, log),
      frame_(*footage_.next_frame()),
      sdr_white_(find_sdr_white(path, footage_.reader(), Footage::decoded(frame_))) {
  // The frame is not retimed, so it has the time that it would have at the source's own speed.
  frame_.time = EditList(Span{footage_.edits().only_span().from}).output_time(frame_.source_time);
}

void Snapshot::give_survey(Engine& engine) {
  engine.set_sdr_white(sdr_white_);
  const Planner& planner = engine.planner();
  if (!survey_ || !survey_->timeline) {
    media::ReaderSetup setup = setup_;
    // An overlay shows only over many frames.
    if (!planner.screen()->settings.hud.overlay) setup.options.max_frames = 1;
    survey_ = matches_.survey(footage_.reader(), Footage::decoded(frame_), setup, engine);
    throw_if_stopped(setup_.stop);
  }
  if (planner.screen()->timeline || planner.screen()->pack || planner.finds_game(frame_.picture.format))
    engine.analyser().set_survey(survey_);
  const double time = seconds_of(frame_.source_time);
  if (has_matches() && survey_->timeline->at(time) == nullptr) {
    if (survey_->timeline->matches.empty())
      return log_.warn("{}: {}", footage_.reader().input().name(), matches_.summary());
    log_.warn("{}: the frame at {} is outside every match, and so is left as it was; -match 1 or -ss picks another",
              footage_.reader().input().name(), clock_time(time));
  }
}

Mask Snapshot::mask(const Settings& settings) {
  Engine engine(settings, log_);
  engine.expect(trial::Feed::kStill);
  give_survey(engine);
  const Size size = frame_.picture.format.size;
  return engine.view_of(frame_, {find_layout("rgb24"), size}).whole_mask(size);
}

Image<Rgb> Snapshot::render(const Settings& settings, Values values) {
  Engine engine(settings, log_);
  engine.expect(trial::Feed::kStill);
  give_survey(engine);
  Format format{find_layout(values == Values::kLinear ? "gbrpf32le" : "gbrp16le"),
                engine.planner().output_size(frame_.picture.format.size)};
  format.linear = values == Values::kLinear;
  const OwnedFrame memory(format);
  const FrameView& output = memory.view();
  engine.render_now(frame_, output);
  plan_ = *engine.renderer().plan();

  Image<Rgb> picture(output.format.size);
  for (int y = 0; y < picture.height; ++y) {
    for (int x = 0; x < picture.width; ++x) picture.at(x, y) = output.codes(x, y) / output.format.layout->peak();
  }
  return picture;
}

}  // namespace smashpost
