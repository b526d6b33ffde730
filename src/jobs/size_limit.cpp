#include "jobs/size_limit.h"

#include "base/text.h"
#include "config/retime_settings.h"
#include "jobs/job.h"
#include "media/write/encoders.h"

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

/// Removes what the user has said of the picture's quality, which would keep the encoder from obeying a bit rate.
void forget_quality(media::OutputOptions& output, const media::Target& target) {
  output.crf.clear();
  std::erase_if(output.passed, [&](const std::string& given) {
    const media::PassedOptions one =
        media::sort_options({given}, target.encoder(), target.audio_encoder(), &target.format());
    return std::ranges::any_of(one.video, [&](const Assignment& option) {
      const bool in_list = option.name.ends_with("-params") &&
                           std::ranges::any_of(split(option.value, ':'), [&](const std::string& item) {
                             return media::sets_quality(target.encoder()->name, {item.substr(0, item.find('=')), ""});
                           });
      return in_list || media::sets_quality(target.encoder()->name, option);
    });
  });
}

bool takes_bit_rate(const AVCodec& encoder) {
  const media::EncoderTraits& traits = media::traits_of(encoder.name);
  return encoder.id != AV_CODEC_ID_WEBP && (!traits.quality.empty() || traits.bits_per_pixel > 0);
}

/// Makes the picture about `share` times as large in bytes, by fewer frames and then by fewer pixels. It returns words
/// for the result.
std::string shrink(Settings& settings, const Job& last, double share) {
  constexpr double kLowestRate = 15;
  constexpr int kSmallestSide = 16;
  double rate = last.output_rate();
  if (const double fewer = std::min(std::floor(rate / kLowestRate + 0.01), std::floor(1 / std::sqrt(share) + 0.5));
      fewer > 1) {
    auto& retiming = settings.of<RetimeSettings>();
    rate /= fewer;
    share *= fewer;
    (retiming.interpolate.empty() ? retiming.repeat : retiming.interpolate) = fmt::format("{:.6f}", rate);
  }
  const Size size = last.output_size();
  const int shorter = std::min(size.width, size.height);
  const double scale =
      1.0 * std::max(static_cast<int>(shorter * std::sqrt(std::min(share, 1.0))) / 2 * 2, kSmallestSide) / shorter;
  settings.size = {2 * static_cast<int>(std::lround(size.width * scale / 2)),
                   2 * static_cast<int>(std::lround(size.height * scale / 2))};
  return fmt::format("{}x{} and {:.4g} fps", settings.size.width, settings.size.height, rate);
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
  const bool by_rate = takes_bit_rate(*target.encoder());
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
      if (by_rate && rate == 0 && static_cast<double>(bytes) > limit) throw Misfit(INFINITY);
    };
    try {
      return pass.run();
    } catch (const Misfit& misfit) {
      smallest = std::min(smallest, misfit.bytes);
      if (!by_rate) {
        log.info("{}: encoding again at {}, to fit in {}", job.output,
                 shrink(trial.settings, pass, kAim * limit / misfit.bytes), recipe.output.max_bytes);
        continue;
      }
      const double seconds = pass.expected_seconds() > 0 ? pass.expected_seconds() : 60;
      if (rate == 0) {
        forget_quality(trial.output, target);
        rate = share_out(kAim * limit * 8 / seconds, pass.reader().input(), trial.output, target);
      } else {
        // The sound and the container stay the same size, so all of the difference is the picture's to make up.
        rate = std::clamp(rate + (kAim * limit - misfit.bytes) * 8 / seconds, rate * kAim * limit / misfit.bytes / 2,
                          rate * 4);
      }
    }
    rate = std::max(rate, 1000.0);
    trial.output.bit_rate = fmt::format("{:.0f}", rate);
    log.info("{}: encoding again at {:.0f} kbit/s, to fit in {}", job.output, rate / 1000, recipe.output.max_bytes);
  }
  throw Error(
      "{}: it cannot be made to fit in {}, and the smallest try was {:.0f} bytes; shorten it with -t, or lower -size",
      job.output, recipe.output.max_bytes, smallest);
}

}  // namespace smashpost
