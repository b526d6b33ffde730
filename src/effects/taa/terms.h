// TAA's candidates and measures at one pixel, for floats or for vectors of them. Highway compiles this once for every
// instruction set, in whichever namespace includes it, so it has no guard. `Value` is made from a number by `all()`.

/// One channel's samples round a pixel.
template <typename Value>
struct Terms {
  /// Each picture is called with `(dx, dy)`. The last two are warped.
  template <typename Picture>
  SMASHPOST_TAA_INLINE Terms(Picture own, Value smoothed, Picture before, Picture after)
      : centre(own(0, 0)), left(own(-1, 0)), right(own(1, 0)), above(own(0, -1)), below(own(0, 1)) {
    const auto cross = [](Picture picture) {
      return (picture(-1, 0) + picture(1, 0) + picture(0, -1) + picture(0, 1)) * all(0.25F);
    };
    around = (left + right + above + below) * all(0.25F);
    edge = smoothed - centre;
    across = (left + right) * all(0.5F) - centre;
    down = (above + below) * all(0.5F) - centre;
    const std::array<Value, 4> ends{own(-1, -1), own(1, -1), own(-1, 1), own(1, 1)};
    corners = (ends[0] + ends[1] + ends[2] + ends[3]) * all(0.25F) - centre;
    low = lesser(lesser(lesser(lesser(left, right), lesser(above, below)), centre),
                 lesser(lesser(ends[0], ends[1]), lesser(ends[2], ends[3])));
    high = larger(larger(larger(larger(left, right), larger(above, below)), centre),
                  larger(larger(ends[0], ends[1]), larger(ends[2], ends[3])));
    past = before(0, 0) - centre;
    future = after(0, 0) - centre;
    past_around = cross(before) - around;
    future_around = cross(after) - around;
  }

  [[nodiscard]] SMASHPOST_TAA_INLINE std::array<Value, kCandidates> candidates() const {
    // A mean of light is brighter than the mean of its display values, by about the variance over the level.
    const auto square = [&](Value v) { return (v - centre) * (v - centre); };
    const Value variance = (square(left) + square(right) + square(above) + square(below)) * all(0.25F) +
                           (past * past + future * future) * all(0.5F);
    const Value lift = variance / (magnitude(centre + centre + around + (past + future) * all(0.5F)) + all(30.0F));
    const auto held = [](Value v) { return larger(all(-kNear), lesser(v, all(kNear))); };
    return {edge,        across,        down, corners,       past,         future,
            past_around, future_around, lift, high - centre, low - centre, held(past) + held(future)};
  }

  /// See kSlack.
  [[nodiscard]] SMASHPOST_TAA_INLINE Value bounded(Value change) const {
    return larger(low - centre - all(kSlack), lesser(change, high - centre + all(kSlack)));
  }

  /// Each counts by its magnitude.
  [[nodiscard]] SMASHPOST_TAA_INLINE std::array<Value, kMeasures> measures() const {
    const Value past_fine = past - past_around;
    const Value future_fine = future - future_around;
    const Value bend = across + down;
    return {edge,
            across,
            down,
            corners - bend,
            (magnitude(right - left) + magnitude(below - above)) * all(0.5F),
            centre,
            past_fine,
            future_fine,
            past + past_around + past_around,
            future + future_around + future_around,
            past_fine - future_fine,
            past_fine + future_fine - bend};
  }

  Value centre, left, right, above, below, around, low, high;
  Value edge, across, down, corners, past, future, past_around, future_around;
};

/// From 0 to 1: how much of a warped neighbour's colour to keep. The measures are of luma, and miss a ghost that
/// differs only in hue. Such a colour strays from those round the pixel, by different amounts in each channel.
template <typename Value, typename Picture>
SMASHPOST_TAA_INLINE Value trust(const std::array<Picture, 3>& own, const std::array<Value, 3>& warped) {
  const auto stray = [](Picture near, Value value) {
    const Value low = lesser(lesser(lesser(near(-1, 0), near(1, 0)), lesser(near(0, -1), near(0, 1))), near(0, 0));
    const Value high = larger(larger(larger(near(-1, 0), near(1, 0)), larger(near(0, -1), near(0, 1))), near(0, 0));
    return value - larger(low, lesser(value, high));
  };
  const Value red = stray(own[0], warped[0]);
  const Value green = stray(own[1], warped[1]);
  const Value blue = stray(own[2], warped[2]);
  const Value spread = larger(red, larger(green, blue)) - lesser(red, lesser(green, blue));
  return larger(all(0.0F), lesser(all(2.0F) - spread * all(1 / kTrustedSpread), all(1.0F)));
}

/// The four weights of Keys's cubic, with his sharper constant of -0.75, for a place `t` past the second sample.
template <typename Value>
SMASHPOST_TAA_INLINE std::array<Value, 4> cubic_weights(Value t) {
  const Value rest = all(1.0F) - t;
  const Value outer = t * rest * all(-0.75F);
  const Value second = (t * all(1.25F) - all(2.25F)) * t * t + all(1.0F);
  return {outer * rest, second, all(1.0F) - outer - second, outer * t};
}
