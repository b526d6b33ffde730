#include "effects/accumulate/accumulate.h"

#include "color/transfer.h"
#include "effects/antialiasing/mode.h"
#include "effects/sampling/motion_field.h"
#include "motion/settings.h"

namespace smashpost::effects::accumulate {
namespace {

// Tuned on the scenes of bench/scenes.py. Weights count frames.
constexpr float kSharpSigma = 0.3F;  // In output pixels.
constexpr float kSoftSigma = 0.55F;  // In input pixels.
constexpr float kStillHistory = 10;
constexpr float kMovingHistory = 2.3F;
constexpr float kFallbackWeight = 2;  // The soft filter makes up what the history lacks of this.

/// Even the longest history loses an eleventh of itself with each frame. This leaves room for frames that repeat.
constexpr int kFadingFrames = 120;

/// Light, and the weight of the samples that it holds. That is -1 under the HUD.
struct Texel {
  Rgb light;
  float weight = 0;
};

/// Of the last frame that was not a repeat.
struct History {
  Picture input;
  Image<Texel> result;
};
using SharedHistory = std::shared_ptr<History>;

Rgb to_ycocg(Rgb c) { return {dot(c, {0.25F, 0.5F, 0.25F}), (c.r - c.b) / 2, dot(c, {-0.25F, 0.5F, -0.25F})}; }
Rgb from_ycocg(Rgb c) { return {c.r + c.g - c.b, c.r + c.b, c.r - c.g - c.b}; }
float distance(Rgb a, Rgb b) { return std::sqrt(dot(a - b, a - b)); }

/// Catmull-Rom, with two terms that matter only because a history goes through it again and again: one gives back the
/// fine detail that each pass loses, and one stops that detail drifting against the rest.
std::array<float, 4> history_weights(float t) {
  const float detail = 0.12F * t * (1 - t);
  const float drift = 0.25F * t * (1 - t) * (1 - 2 * t);
  return {t * (-0.5F + t * (1 - 0.5F * t)) - detail + drift, 1 + t * t * (-2.5F + 1.5F * t) + detail - 3 * drift,
          t * (0.5F + t * (2 - 1.5F * t)) + detail + 3 * drift, t * t * (-0.5F + 0.5F * t) - detail - drift};
}

/// Its weight is 0 off-screen and where a tap touches the HUD.
Texel read_history(const Image<Texel>& history, Offset p) {
  if (!(p.x > 0.25F && p.y > 0.25F && p.x < extent(history.size()).x - 0.25F && p.y < extent(history.size()).y - 0.25F))
    return {};
  const Offset corner{std::floor(p.x - 0.5F), std::floor(p.y - 0.5F)};
  const auto across = history_weights(p.x - 0.5F - corner.x);
  const auto down = history_weights(p.y - 0.5F - corner.y);
  Texel sum;
  for (int i = 0; i < 16; ++i) {
    const Texel& tap = history.clamped(static_cast<int>(corner.x) + i % 4 - 1, static_cast<int>(corner.y) + i / 4 - 1);
    if (tap.weight < 0) return {};
    const float weight = across[i % 4] * down[i / 4];
    sum = {sum.light + tap.light * weight, sum.weight + tap.weight * weight};
  }
  return {sum.light, std::max(sum.weight, 0.0F)};
}

/// The current frame's 3x3 samples around a point.
struct Neighbourhood {
  Neighbourhood(const Picture& current, const HudRows& hud, Offset p, Offset zoom) {
    const auto bells = [](float at, float sigma) {
      const auto bell = [&](float offset) {
        return std::exp(-0.5F * std::pow((std::floor(at) + offset - at) / sigma, 2.0F));
      };
      return std::array{bell(-0.5F), bell(0.5F), bell(1.5F)};
    };
    const std::array narrow{bells(p.x, kSharpSigma / zoom.x), bells(p.y, kSharpSigma / zoom.y)};
    const std::array wide{bells(p.x, kSoftSigma), bells(p.y, kSoftSigma)};
    for (int i = 0; i < 9; ++i) {
      const int x = std::clamp(static_cast<int>(std::floor(p.x)) + i % 3 - 1, 0, current.width - 1);
      const int y = std::clamp(static_cast<int>(std::floor(p.y)) + i / 3 - 1, 0, current.height - 1);
      const Rgb light = current.at(x, y);
      const auto add = [&](Texel& sum, float weight) { sum = {sum.light + light * weight, sum.weight + weight}; };
      if (hud.share(x, y) == 0) {
        add(sharp, narrow[0][i % 3] * narrow[1][i / 3]);
        add(soft, wide[0][i % 3] * wide[1][i / 3]);
      }
      const Rgb ycocg = to_ycocg(light);
      for (int c = 0; c < 3; ++c) {
        low[c] = std::min(low[c], ycocg[c]);
        high[c] = std::max(high[c], ycocg[c]);
      }
    }
  }

  Texel sharp;                ///< Their sum under a narrow filter.
  Texel soft;                 ///< The same under a filter wide enough to stand without a history.
  Rgb low = grey(kMaxLight);  ///< Their bounds in YCoCg.
  Rgb high = grey(-kMaxLight);
};

Texel resolve(const Neighbourhood& n, const Image<Texel>& history, Offset before, float confidence, float magnified) {
  const Texel past = read_history(history, before);
  // Any slack in these bounds measures worse: they also cut off the resampling's ringing.
  Rgb held = to_ycocg(past.light);
  for (int c = 0; c < 3; ++c) held[c] = std::clamp(held[c], n.low[c], n.high[c]);
  // A history far outside them shows something that has moved away, and clamping alone would leave its tint.
  const float stray = distance(to_ycocg(past.light), held) / (distance(n.low, n.high) + n.high.r + 1e-3F);
  // Each resampling between texels blurs the history, so it is kept the longer the nearer it stays to them.
  const auto between = [](float at) { return (at - std::floor(at)) * (std::floor(at) + 1 - at); };
  const float blur = 2 * (between(before.x - 0.5F) + between(before.y - 0.5F));
  const float limit = 1 / std::lerp(1 / kStillHistory, 1 / kMovingHistory, blur) / std::sqrt(magnified);
  const float weight = std::min(past.weight * confidence, limit) * (1 - smoothstep(0.1F, 0.4F, stray));
  const float fallback = std::max(kFallbackWeight - weight, 0.0F) / magnified + 1e-3F;
  const Rgb sum =
      from_ycocg(held) * weight + n.sharp.light + n.soft.light * (fallback / std::max(n.soft.weight, 1e-6F));
  return {each(sum / (weight + n.sharp.weight + fallback), usable_light), weight + n.sharp.weight};
}

/// One frame. `for_rows(count, work)` calls `work(y)` for each row, in any order.
template <typename ForRows>
Picture accumulated(Picture current, Size size, const Scene& scene, ForRows for_rows) {
  History& history = *scene.frame.notes.of<SharedHistory>();
  const Motion& motion = *scene.frame.motion;
  if (motion.kind == Motion::Kind::kCut || history.result.size() != size) history = {};
  Picture result(size);
  // A repeated frame shows the last result, plus whatever little has changed in the input.
  if (motion.kind == Motion::Kind::kRepeat && !history.result.empty()) {
    for_rows(size.height, [&](int y) {
      for (int x = 0; x < size.width; ++x) {
        const Rgb change = tap(current, centre_of(x, y), size) - tap(history.input, centre_of(x, y), size);
        result.at(x, y) = each(history.result.at(x, y).light + change, usable_light);
      }
    });
    return result;
  }
  const Offset zoom = extent(size) / extent(current.size());
  const Picture field = motion_picture(*motion.field, motion.field->size());
  const HudRows input_hud(scene.frame.hud, current.size());
  const HudRows hud(scene.frame.hud, size);
  Image<Texel> texels(size);
  for_rows(size.height, [&](int y) {
    for (int x = 0; x < size.width; ++x) {
      const Offset pos = centre_of(x, y);
      const Rgb moved = tap(field, pos, size);
      const Texel texel = resolve({current, input_hud, pos / zoom + motion.jitter, zoom}, history.result,
                                  pos + Offset{moved.r, moved.g} * zoom, moved.b, zoom.x * zoom.y);
      texels.at(x, y) = {texel.light, hud.share(x, y) > 0 ? -1 : texel.weight};
      result.at(x, y) = texel.light;
    }
  });
  history = {std::move(current), std::move(texels)};
  return result;
}

/// The reference, across the threads.
class OnRows final : public cpu::Kernel {
 public:
  explicit OnRows(const cpu::Setup& setup) : plan_(setup.plan), input_(setup.step.input), size_(setup.step.output) {}

  void survey(const cpu::Survey& survey) override {
    Picture current(input_);
    survey.for_rows(input_.height, [&](cpu::Input& input, int y) {
      const cpu::Row row = input[y];
      for (int x = 0; x < input_.width; ++x) current.at(x, y) = {row[0][x], row[1][x], row[2][x]};
    });
    result_ = accumulated(std::move(current), size_, {plan_, survey.frame}, [&](int count, auto work) {
      survey.workers.for_rows(count, [&](int y, int /*worker*/) { work(y); });
    });
  }

  void run(cpu::Input& /*input*/, int y, const cpu::Row& row) override {
    for (int x = 0; x < size_.width; ++x) {
      for (int c = 0; c < 3; ++c) row[c][x] = result_.at(x, y)[c];
    }
  }

 private:
  const Plan& plan_;
  Size input_;
  Size size_;
  Picture result_;
};

}  // namespace

void Accumulate::plan(Request& request) {
  if (request.settings.of<AaMode>() != AaMode::kTaa || !request.settings.of<MotionSettings>().from_engine()) return;
  const Size from = request.size();
  const Size to = request.plan.output.size;
  const bool grows = to != from && to.width >= from.width && to.height >= from.height;
  request.add(
      Accumulate{grows ? to : from}, grows ? fmt::format("TAA upscale to {}x{}", to.width, to.height) : "TAA",
      {.output = grows ? to : from, .window = {.motion = true, .fading_frames = kFadingFrames}, .sets_size = true});
}

void Accumulate::measure(const Plan& /*plan*/, Frame& frame, ByType& history) {
  auto& kept = history.of<SharedHistory>();
  if (!kept) kept = std::make_shared<History>();
  frame.notes.of<SharedHistory>() = kept;
}

Picture Accumulate::operator()(const Picture& light, const Scene& scene) const {
  return accumulated(light, size, scene, [](int count, auto work) {
    for (int y = 0; y < count; ++y) work(y);
  });
}

cpu::KernelPtr Accumulate::kernel(const cpu::Setup& setup) const { return std::make_unique<OnRows>(setup); }

}  // namespace smashpost::effects::accumulate
