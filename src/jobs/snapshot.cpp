#include "jobs/snapshot.h"

#include "base/text.h"
#include "jobs/interrupt.h"

namespace smashpost {

Snapshot::Snapshot(const std::string& path, const Recipe& recipe, const Log& log)
    : log_(log.without_repeats()),
      matches_(
          path, recipe, std::nullopt, [](double) {}, log),
      setup_{.options = matches_.input_options(), .threads = recipe.settings.threads, .stop = recipe.stop},
      footage_(path, recipe.settings, setup_, log),
      shot_(footage_.next().value()) {}

void Snapshot::give_survey(Processor& processor) {
  const Planner& planner = processor.planner();
  if (!survey_ || !survey_->timeline) {
    media::ReaderSetup setup = setup_;
    // An overlay shows only over many frames.
    if (!planner.screen()->settings.hud.overlay) setup.options.max_frames = 1;
    survey_ = matches_.survey(footage_.reader(), *shot_.chunk.frame, setup, processor);
    throw_if_stopped(setup_.stop);
  }
  if (planner.screen()->timeline || planner.finds_game(footage_.input_of(shot_).picture.format))
    processor.set_survey(survey_);
  const double time = footage_.reader().source_seconds(*shot_.chunk.frame);
  if (has_matches() && survey_->timeline->at(time) == nullptr) {
    log_.warn("{}: the frame at {} is outside every match, and so is left as it was; -match 1 or -ss picks another",
              footage_.reader().input().name(), clock_time(time));
  }
}

Mask Snapshot::mask(const Settings& settings) {
  Processor processor(settings, log_);
  give_survey(processor);
  const Input input = footage_.input_of(shot_);
  const Size size = input.picture.format.size;
  return processor.look(input, {find_layout("rgb24"), size}).whole_mask(size);
}

Image<Rgb> Snapshot::render(const Settings& settings, Values values) {
  Processor processor(settings, log_);
  give_survey(processor);
  const Input input = footage_.input_of(shot_);
  Format format{find_layout(values == Values::kLinear ? "gbrpf32le" : "gbrp16le"),
                processor.output_size(input.picture.format.size)};
  format.linear = values == Values::kLinear;
  const OwnedFrame memory(format);
  const FrameView& output = memory.view();
  processor.process(input, output);
  plan_ = processor.plan();

  Image<Rgb> picture(output.format.size);
  for (int y = 0; y < picture.height; ++y) {
    for (int x = 0; x < picture.width; ++x) picture.at(x, y) = output.codes(x, y) / output.format.layout->peak();
  }
  return picture;
}

}  // namespace smashpost
