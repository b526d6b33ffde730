#include "effects/motion_blur/motion_blur.h"
#include "effects/sampling/motion_field.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "effects/motion_blur/cpu.cpp"
#include <hwy/foreach_target.h>

#include "effects/sampling/sampler.h"

HWY_BEFORE_NAMESPACE();
namespace smashpost::effects::motion_blur::HWY_NAMESPACE {
using namespace smashpost::HWY_NAMESPACE;
namespace {

constexpr int kTile = MotionBlur::kTile;

HWY_INLINE Floats length_of(Floats x, Floats y) { return hn::Sqrt(hn::MulAdd(x, x, y * y)); }

/// The first fraction of pcg3d() for the pixels from column `x` on.
HWY_INLINE Floats random_at(int x, int y, uint32_t seed) {
  const hn::RebindToUnsigned<std::remove_const_t<decltype(kFloat)>> word;
  const auto scramble = [&](auto v) { return v * hn::Set(word, 1664525U) + hn::Set(word, 1013904223U); };
  const auto fold = [](auto v) { return hn::Xor(v, hn::ShiftRight<16>(v)); };
  auto a = scramble(hn::Iota(word, 0) + hn::Set(word, x));
  auto b = scramble(hn::Set(word, y));
  auto c = scramble(hn::Set(word, seed));
  a = a + b * c;
  b = b + c * a;
  c = fold(c + a * b);
  return hn::ConvertTo(kFloat, hn::BitCast(kInt, hn::ShiftRight<8>(fold(fold(a) + fold(b) * c)))) * all(0x1p-24F);
}

class OnRows final : public Kernel {
 public:
  OnRows(const MotionBlur& blur, const Setup& setup)
      : blur_(blur),
        size_(setup.step.input),
        frame_(extent(setup.plan.input.size)),
        motion_(size_, setup.workers),
        streaks_(size_) {}

  void survey(const Survey& survey) override {
    hud_ = HudRows(survey.frame.hud, size_);
    motion_.start(*blur_.field_of(survey.frame));
    Image<Offset> longest(tiles_over(size_, kTile));
    const float open_for = blur_.open_for(survey.frame);
    survey.workers.for_rows(
        size_.height, [&](int y, int worker) { find_streaks(y, worker, open_for, longest.row(y / kTile)); }, kTile);
    tiles_ = MotionBlur::spread(longest);
    // A pixel's own streak is no longer than its tile's.
    reach_.assign(tiles_.height, 0);
    for (int i = 0; i < std::ssize(tiles_.pixels); ++i)
      reach_[i / tiles_.width] = std::max(reach_[i / tiles_.width], static_cast<int>(length(tiles_.pixels[i]) / 2) + 3);
  }

  void run(Input& input, int y, const Row& row) override {
    Rows& picture = input.rows(y - reach_[y / kTile], y + reach_[y / kTile]);
    const Row own = picture[y];
    for (int x = 0; x < size_.width; x += kLanes) {
      const Offset nearby = tiles_.at(x / kTile, y / kTile);
      store(dot(nearby, nearby) < 0.25F ? load(own, x) : blurred(picture, x, y, nearby, input.frame->seed), row, x);
    }
  }

 private:
  void find_streaks(int y, int worker, float open_for, Offset* longest) {
    const Row row = streaks_[y];
    const Offset whole = extent(size_);
    motion_.read(y, worker, row);
    for (int x = 0; x < size_.width; x += kLanes) {
      const Floats across = load(row[0] + x) * all(1 / frame_.x);
      const Floats down = load(row[1] + x) * all(1 / frame_.y);
      const Floats speed = length_of(across, down);
      const Floats counted = limit(hn::Min(speed, (speed - all(blur_.min_distance)) * all(2.0F)), blur_.max_distance);
      const Floats gain = counted / hn::Max(speed, all(1e-9F)) * all(-open_for);
      const auto streak = [&](Floats moved, Floats centre, float side) {
        return hn::Clamp(hn::MulAdd(moved * gain, all(side), (centre - all(side / 2)) * all(blur_.radial)), all(-side),
                         all(side));
      };
      store({streak(across, centres(x), whole.x), streak(down, all(centre_of(0, y).y), whole.y), all(0.0F)}, row, x);
    }
    for (int x = hud_.span(y).first; x < hud_.span(y).end; ++x) {
      row[2][x] = hud_.share(x, y);
      for (int c = 0; c < 2; ++c) row[c][x] *= 1 - row[2][x];
    }
    repeat_ends(row, size_.width);
    for (int x = 0; x < size_.width; x += kLanes) {
      Offset& best = longest[x / kTile];
      const Floats across = load(row[0] + x);
      const Floats down = load(row[1] + x);
      if (!any(hn::MulAdd(across, across, down * down) > all(dot(best, best)))) continue;
      for (int i = x; i < std::min(x + kLanes, size_.width); ++i) {
        if (const Offset streak{row[0][i], row[1][i]}; dot(streak, streak) > dot(best, best)) best = streak;
      }
    }
  }

  HWY_INLINE Pixels blurred(Rows& picture, int x, int y, Offset nearby, int64_t frame) {
    const Row planes = picture[0];
    const Row streaks = streaks_[0];
    const Pixels centre = load(picture[y], x);
    const Pixels own = load(streaks_[y], x);
    const Floats own_length = length_of(own.r, own.g);
    const auto follows_own = own_length > all(blur_.follows_flow ? -1 : length(nearby) / 2);
    const Floats whole_path = hn::IfThenElse(follows_own, own_length, all(length(nearby)));
    const Floats eased = limit(hn::MulSub(whole_path, all(2.0F), all(1.0F)), 1);
    const Floats path_x = hn::IfThenElse(follows_own, own.r, all(nearby.x)) * eased;
    const Floats path_y = hn::IfThenElse(follows_own, own.g, all(nearby.y)) * eased;
    const Floats path = whole_path * eased;
    // Along a pixel's own streak every tap counts.
    const bool all_count = hud_.empty() && hn::AllTrue(kFloat, follows_own);
    if (!any(path > all(0.0F))) return centre;
    const Floats step = all(1 / static_cast<float>(blur_.samples));
    const Floats shift = (random_at(x, y, static_cast<uint32_t>(frame)) - all(0.5F)) * all(blur_.randomness);
    Floats t = (shift + all(0.5F)) * step - all(0.5F);
    Pixels sum = black();
    Floats total = all(0.0F);
    for (int i = 0; i < blur_.samples; ++i, t += step) {
      const Sampler sampler(hn::MulAdd(path_x, t, centres(x)), hn::MulAdd(path_y, t, all(centre_of(0, y).y)), size_,
                            picture.pitch());
      Floats passes = all(1.0F);
      if (!all_count) {
        const Floats longer = hn::Max(own_length, length_of(sampler(streaks[0]), sampler(streaks[1])));
        passes = limit(hn::MulAdd(longer, all(0.5F), all(1.0F) - path * hn::Abs(t)), 1);
        if (!hud_.empty()) passes = hn::IfThenZeroElse(sampler(streaks[2]) > all(0.0F), passes);
        if (!any(passes > all(0.0F))) continue;
      }
      sum = sum + sampler(planes) * passes;
      total += passes;
    }
    const Floats share = hn::IfThenElseZero(path > all(0.0F), step);
    return sum * share + centre * (all(1.0F) - total * share);
  }

  MotionBlur blur_;
  Size size_;
  Offset frame_;
  HudRows hud_;
  MotionRows motion_;
  Rows streaks_;  ///< Blue is the HUD's share.
  Image<Offset> tiles_;
  std::vector<int> reach_;  ///< In rows, for each row of tiles.
};

}  // namespace

KernelPtr motion_blur_rows(const MotionBlur& blur, const Setup& setup) { return std::make_unique<OnRows>(blur, setup); }

}  // namespace smashpost::effects::motion_blur::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace smashpost::effects::motion_blur {

HWY_EXPORT(motion_blur_rows);

cpu::KernelPtr MotionBlur::kernel(const cpu::Setup& setup) const {
  return HWY_DYNAMIC_DISPATCH(motion_blur_rows)(*this, setup);
}

}  // namespace smashpost::effects::motion_blur
#endif
