#include "jobs/transcode.h"

#include "jobs/interrupt.h"
#include "jobs/job.h"
#include "jobs/size_limit.h"

namespace smashpost {

int64_t transcode(const Transcode& job, const Recipe& recipe, const Observer& observer, const Log& log) {
  using Kind = Share::Kind;
  try {
    if (!recipe.output.max_bytes.empty() && !job.dry_run && job.share.kind == Kind::kWhole)
      return transcode_to_fit(job, recipe, observer, log);
    Job pass(job, recipe, observer, log);
    if (job.dry_run) {
      pass.announce();
      return 0;
    }
    if (job.share.kind == Kind::kPlan) return pass.plan_pieces();
    if (job.share.kind == Kind::kPiece) return pass.make_piece(job.share.number);
    return job.share.kind == Kind::kJoin ? pass.join_pieces() : pass.run();
  } catch (const Error&) {
    if (caught_signal() != 0) throw Interrupted();  // The error only reports a read that the signal cut short.
    throw;
  }
}

}  // namespace smashpost
