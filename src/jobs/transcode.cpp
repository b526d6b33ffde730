#include "jobs/transcode.h"

#include "config/config.h"
#include "jobs/interrupt.h"
#include "jobs/job.h"
#include "jobs/size_limit.h"
#include "media/write/target.h"

namespace smashpost {
namespace {

/// What a config file says of the encoding is meant for video, so pictures pass over it.
Recipe suited_to(const std::string& output, Recipe recipe) {
  media::OutputOptions& options = recipe.output;
  media::OutputOptions plain;
  plain.format = options.format;
  const std::vector<Assignment>& configured = recipe.settings.of<ConfigEncoding>().options;
  if (configured.empty() || !media::Target(output, plain).is_images()) return recipe;
  for (const auto& [name, field] : {std::pair{"c:v", &options.video_codec},
                                    {"c:a", &options.audio_codec},
                                    {"crf", &options.crf},
                                    {"preset", &options.preset},
                                    {"b:v", &options.bit_rate},
                                    {"pix_fmt", &options.pixel_format}}) {
    for (const Assignment& option : configured) {
      if (option.name == name && option.value == *field) field->clear();
    }
  }
  return recipe;
}

}  // namespace

int64_t transcode(const Transcode& job, const Recipe& recipe, const Observer& observer, const Log& log) {
  using Kind = Share::Kind;
  const Recipe suited = suited_to(job.output, recipe);
  try {
    if (!suited.output.max_bytes.empty() && !job.dry_run && job.share.kind == Kind::kWhole)
      return transcode_to_fit(job, suited, observer, log);
    Job pass(job, suited, observer, log);
    if (job.dry_run) {
      pass.announce();
      return 0;
    }
    if (job.share.kind == Kind::kPlan) return pass.plan_pieces();
    if (job.share.kind == Kind::kPiece) return pass.make_piece(job.share.number);
    return job.share.kind == Kind::kJoin ? pass.join_pieces() : pass.run();
  } catch (const Error&) {
    throw_if_stopped(recipe.stop);  // The error only reports a read that the stop cut short.
    throw;
  }
}

}  // namespace smashpost
