#include "jobs/size_limit.h"

#include "jobs/job.h"

namespace smashpost {
namespace {

/// Ends an attempt whose file is the wrong size.
struct Misfit : std::exception {
  explicit Misfit(double size) : bytes(size) {}
  double bytes;
};

/// Gives the sound about an eighth of the whole rate, unless the user has said what to do with it. It returns the bits
/// a second that are left for the picture.
double share_out(double rate, const media::Demuxer& input, media::OutputOptions& output, const media::Target& target) {
  int tracks = 0;
  for (const AVStream* stream : std::span(input.context().streams, input.context().nb_streams)) {
    const bool kept = input.mapped().empty() || std::ranges::count(input.mapped(), stream->index) > 0;
    tracks += kept && !output.no_audio && stream->codecpar->codec_type == AVMEDIA_TYPE_AUDIO ? 1 : 0;
  }
  const AVCodec* encoder = media::usual_audio_encoder(target);
  if (tracks == 0 || encoder == nullptr) return rate;
  const double each = std::clamp(rate / 8 / tracks, 24e3, 160e3);
  if (output.audio_codec.empty() && target.passed().audio.empty())
    output.passed.push_back(fmt::format("b:a={:.0f}", each));
  return std::max(rate - each * tracks, rate / 10);
}

}  // namespace

int64_t transcode_to_fit(const Transcode& job, const Recipe& recipe, const Observer& observer, const Log& log) {
  constexpr int kAttemptsToFill = 6;
  constexpr int kAttemptsToFit = 9;
  constexpr double kAim = 0.95;
  const double limit = media::parse_amount("max-bytes", recipe.output.max_bytes);
  const media::Target target(job.output, recipe.output);
  if (!is_file(job.input) && (job.input == "-" || file_exists(job.input)))
    throw UsageError("-max-bytes may have to read {} again, which a pipe does not allow",
                     job.input == "-" ? "stdin" : job.input);
  if (job.output == "-" || target.is_images() || target.is("null"))
    throw UsageError("-max-bytes needs a video file as the output, and {} is not one", job.output);
  const Log once = log.without_repeats();
  Recipe trial = recipe;
  double rate = 0;  // Of the picture, in bits a second.
  double smallest = INFINITY;
  for (int attempt = 1; attempt <= kAttemptsToFit; ++attempt) {
    Observer watcher = observer;
    watcher.completed = [&](const std::string& unnamed) {
      const auto bytes = static_cast<double>(platform::info_of(unnamed).value_or(platform::FileInfo()).size);
      if (bytes > limit || (rate > 0 && bytes < 0.86 * limit && attempt < kAttemptsToFill)) throw Misfit(bytes);
      if (observer.completed) observer.completed(unnamed);
    };
    if (attempt > 1) watcher.planned = [](const std::string&) {};
    Job pass(job, trial, watcher, once);
    pass.grew = [&](int64_t bytes) {
      if (rate == 0 && static_cast<double>(bytes) > limit) throw Misfit(INFINITY);
    };
    try {
      return pass.run();
    } catch (const Misfit& misfit) {
      const double seconds = pass.expected_seconds() > 0 ? pass.expected_seconds() : 60;
      if (rate == 0) {
        rate = share_out(kAim * limit * 8 / seconds, pass.reader().input(), trial.output, target);
      } else {
        // The sound and the container stay the same size, so all of the difference is the picture's to make up.
        rate = std::clamp(rate + (kAim * limit - misfit.bytes) * 8 / seconds, rate * kAim * limit / misfit.bytes / 2,
                          rate * 4);
      }
      smallest = std::min(smallest, misfit.bytes);
    }
    rate = std::max(rate, 1000.0);
    trial.output.crf.clear();
    trial.output.bit_rate = fmt::format("{:.0f}", rate);
    log.info("{}: encoding again at {:.0f} kbit/s, to fit in {}", job.output, rate / 1000, recipe.output.max_bytes);
  }
  throw Error(
      "{}: it cannot be made to fit in {}, and the smallest try was {:.0f} bytes; shorten it with -t, or lower -size",
      job.output, recipe.output.max_bytes, smallest);
}

}  // namespace smashpost
