// Warps a neighbouring frame along the motion. Highway compiles this once for every instruction set.
#if defined(SMASHPOST_EFFECTS_TAA_WARP_ROWS_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SMASHPOST_EFFECTS_TAA_WARP_ROWS_H
#undef SMASHPOST_EFFECTS_TAA_WARP_ROWS_H
#else
#define SMASHPOST_EFFECTS_TAA_WARP_ROWS_H
#endif

#include "effects/taa/term_rows.h"

HWY_BEFORE_NAMESPACE();
namespace smashpost::effects::taa::HWY_NAMESPACE {

/// For a vector of taps that start in one column and row of a run, or where `later` is set, in the next.
template <int Count>
HWY_INLINE std::array<Floats, Count> spread(Floats t, Floats later) {
  const std::array<Floats, 4> w = cubic_weights(t);
  if constexpr (Count == 4) {
    return w;
  } else {
    const auto next = later > all(0.0F);
    return {hn::IfThenZeroElse(next, w[0]), hn::IfThenElse(next, w[0], w[1]), hn::IfThenElse(next, w[1], w[2]),
            hn::IfThenElse(next, w[2], w[3]), hn::IfThenElseZero(next, w[3])};
  }
}

/// A place in a picture for each lane.
struct Places {
  Floats left, top;     ///< Whole samples.
  Floats across, down;  ///< Past them.
};

template <int Columns, int Lines>
HWY_INLINE void warp_run(Planes& from, const Places& at, Floats right, Floats lower, int column, int line, Planes& to,
                         int x, int y) {
  const auto across = spread<Columns>(at.across, right);
  const auto down = spread<Lines>(at.down, lower);
  for (size_t c = 0; c < from.size(); ++c) {
    Floats sum = all(0.0F);
    for (int j = 0; j < Lines; ++j) {
      const float* samples = from[c][line + j - 1] + column - 1;
      Floats part = load(samples) * across[0];
      for (int i = 1; i < Columns; ++i) part = hn::MulAdd(load(samples + i), across[i], part);
      sum = hn::MulAdd(part, down[j], sum);
    }
    store(sum, to[c][y] + x);
  }
}

HWY_NOINLINE inline void warp_apart(Planes& from, const Places& at, int height, Planes& to, int x, int y) {
  const auto across = cubic_weights(at.across);
  const auto down = cubic_weights(at.down);
  for (size_t c = 0; c < from.size(); ++c) {
    Floats sum = all(0.0F);
    for (int j = 0; j < 4; ++j) {
      const Ints line = hn::Clamp(hn::ConvertTo(kInt, at.top) + all(j - 1), all(0), all(height - 1));
      const Ints index = line * all(from[c].pitch()) + hn::ConvertTo(kInt, at.left);
      for (int i = 0; i < 4; ++i)
        sum = hn::MulAdd(hn::GatherIndex(kFloat, from[c][0] + i - 1, index), across[i] * down[j], sum);
    }
    store(sum, to[c][y] + x);
  }
}

/// Neighbouring pixels mostly move together, and their taps then lie in a few short runs.
inline void warp_row(Planes& from, const Row& offsets, Size size, int y, Planes& to) {
  for (int x = 0; x < size.width; x += kLanes) {
    const Floats across = limit(centres(x) - all(0.5F) + load(offsets[0] + x), static_cast<float>(size.width - 1));
    const Floats down = limit(all(static_cast<float>(y)) + load(offsets[1] + x), static_cast<float>(size.height - 1));
    const Places at{hn::Floor(across), hn::Floor(down), across - hn::Floor(across), down - hn::Floor(down)};
    const Floats shift = at.left - hn::Iota(kFloat, 0);
    const auto least_end = [](Floats v) { return hn::GetLane(hn::Min(v, hn::Reverse(kFloat, v))); };
    const float column = least_end(shift);
    const float line = least_end(at.top);
    const Floats right = shift - all(column);
    const Floats lower = at.top - all(line);
    const Floats stray = hn::Max(hn::Abs(right - all(0.5F)), hn::Abs(lower - all(0.5F)));
    if (!any(hn::Or(right != all(0.0F), lower != all(0.0F)))) {
      warp_run<4, 4>(from, at, right, lower, static_cast<int>(column), static_cast<int>(line), to, x, y);
    } else if (!any(stray > all(0.5F))) {
      warp_run<5, 5>(from, at, right, lower, static_cast<int>(column), static_cast<int>(line), to, x, y);
    } else {
      warp_apart(from, at, size.height, to, x, y);
    }
  }
}

inline void trust_row(Planes& own, int width, int y, Planes& warped) {
  for (int x = 0; x < width; x += kLanes) {
    const auto near = [&](int c) { return Window{{own[c][y - 1], own[c][y], own[c][y + 1]}, x}; };
    const std::array windows{near(0), near(1), near(2)};
    const std::array colour{load(warped[0][y] + x), load(warped[1][y] + x), load(warped[2][y] + x)};
    const Floats kept = trust(windows, colour);
    for (int c = 0; c < 3; ++c)
      store(hn::MulAdd(colour[c] - windows[c](0, 0), kept, windows[c](0, 0)), warped[c][y] + x);
  }
}

}  // namespace smashpost::effects::taa::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
