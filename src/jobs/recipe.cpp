#include "jobs/recipe.h"

#include "base/error.h"
#include "config/config.h"
#include "media/graph_text.h"
#include "media/read/input_cache.h"

namespace smashpost {

namespace {

/// Leaves one start, and lengths that count from it. `input_duration` stays only where a filter graph may make it
/// differ from `duration`.
void settle_range(media::InputOptions& input, const std::string& audio_filters, const Log& log) {
  if (input.input_stop >= 0) {
    const double length = input.input_stop - std::max(input.input_start, 0.0);
    if (length <= 0) throw UsageError("-to {}: it must be later than -ss", input.input_stop);
    if (input.input_duration >= 0) log.warn("-to is ignored, since -t is given too");
    if (input.input_duration < 0) input.input_duration = length;
  }
  if (input.input_duration >= 0 && input.start > 0) {
    input.input_duration -= input.start;
    if (input.input_duration <= 0)
      throw UsageError("-ss {}: it is past the end that -t or -to gives to the input", input.start);
  }
  if (input.input_start >= 0) input.start = input.input_start + std::max(input.start, 0.0);
  if (input.stop >= 0 && input.duration >= 0) {
    log.warn("-to is ignored, since -t is given too");
  } else if (input.stop >= 0) {
    input.duration = input.stop - std::max(input.start, 0.0);
    if (input.duration <= 0) throw UsageError("-to {}: it must be later than -ss", input.stop);
  }
  input.input_start = input.input_stop = input.stop = -1;
  // A graph that never ends needs a bound on what it gives, and one that holds all of its input a bound on what it
  // reads.
  const media::GraphText picture(input.filters);
  const media::GraphText sound(audio_filters);
  if (input.duration < 0 && (picture.extends_for_ever() || sound.extends_for_ever()))
    input.duration = input.input_duration;
  if (input.input_duration < 0 && (picture.has_filter_like({"reverse"}) || sound.has_filter_like({"reverse"})))
    input.input_duration = input.duration;
  if (!input.filters.empty() || !audio_filters.empty() || input.input_duration < 0) return;
  input.duration = input.shorter_duration();
  input.input_duration = -1;
}

}  // namespace

Recipe make_recipe(Recipe base, const std::vector<Assignment>& options, const Log& log, bool encodes) {
  OptionTable media_options;
  media::add_media_options(media_options, base.input, base.output);
  std::vector<Assignment> processing;
  for (const Assignment& option : options) {
    const Option* for_media = media_options.find(option.name);
    for_media != nullptr ? for_media->set(option.value) : processing.push_back(option);
  }
  base.input.cache = std::make_shared<media::InputCache>();
  base.settings = resolve_settings(processing, log);

  settle_range(base.input, base.output.audio_filters, log);

  std::vector<Assignment> configured = base.settings.of<ConfigEncoding>().options;
  std::erase_if(configured, [&](const Assignment& option) {
    return !encodes || !media_options.at(option.name).value().empty() ||
           (!base.output.video_codec.empty() && option.name != "c:a" && option.name != "tags") ||
           (!base.output.bit_rate.empty() && option.name == "crf");
  });
  try {
    for (const auto& [name, value] : configured) media_options.at(name).set(value);
  } catch (const UsageError& error) {
    throw Error("{}: {}", base.settings.config, error.what());
  }
  return base;
}

}  // namespace smashpost
