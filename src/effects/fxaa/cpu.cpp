#include "effects/antialiasing/edge_blends.h"
#include "effects/fxaa/fxaa.h"

#include "cpu/kernels/independent.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "effects/fxaa/cpu.cpp"
#include <hwy/foreach_target.h>

#include "cpu/kernels/simd.h"

// On texture FXAA takes a third of all pixels for edges, so it works on whole vectors and skips only the flat ones.

HWY_BEFORE_NAMESPACE();
namespace smashpost::effects::fxaa::HWY_NAMESPACE {
using namespace smashpost::HWY_NAMESPACE;
namespace {

constexpr hn::CappedTag<int16_t, 16> kShort;
constexpr int kShorts = static_cast<int>(hn::MaxLanes(kShort));
using Shorts = decltype(hn::Zero(kShort));
using Which = decltype(hn::FirstN(kShort, 0));

HWY_INLINE Shorts every(int value) { return hn::Set(kShort, static_cast<int16_t>(value)); }
HWY_INLINE Shorts codes_at(const uint8_t* at) {
  return hn::PromoteTo(kShort, hn::LoadU(hn::Rebind<uint8_t, std::remove_const_t<decltype(kShort)>>(), at));
}
HWY_INLINE Floats as_floats(const int16_t* at) {
  return hn::ConvertTo(kFloat,
                       hn::PromoteTo(kInt, hn::LoadU(hn::Rebind<int16_t, std::remove_const_t<decltype(kInt)>>(), at)));
}

/// What the search finds for one vector of pixels.
struct Found {
  std::array<int16_t, kShorts> own, other, contrast, apart, nearer, span;
  std::array<int16_t, kShorts> level, ahead;  ///< 1 where the neighbour is above or below, and where it comes after.

  /// Of the neighbour, for the pixels from `i` on. A `span` of 0 marks a pixel that the edge does not cut.
  [[nodiscard]] HWY_INLINE Floats share(int i, float subpixel) const {
    const Floats length = as_floats(&span[i]);
    const Floats cut = hn::IfThenElseZero(length > all(0.0F), all(0.5F) - (as_floats(&nearer[i]) - all(0.5F)) / length);
    if (subpixel == 0) return cut;
    const Floats t = as_floats(&apart[i]) / as_floats(&contrast[i]);
    const Floats unlike = t * t * (all(3.0F) - t - t);
    return hn::Max(cut, unlike * unlike * all(subpixel));
  }
};

/// The search of Fxaa's reference, for many pixels at once.
class Search {
 public:
  Search(const Fxaa& fxaa, Size size) : fxaa_(fxaa), size_(size), luma_(size, kMargin) {}

  /// `read(y, worker, to)` writes a row of luma.
  template <typename Read>
  void read_luma(Workers& workers, Read read) {
    workers.for_rows(size_.height, [&](int y, int worker) {
      uint8_t* row = luma_.row(y);
      read(y, worker, row);
      std::fill_n(row - kMargin, kMargin, row[0]);
      std::fill_n(row + size_.width, kMargin + kShorts, row[size_.width - 1]);
    });
    for (int i = 1; i <= kMargin; ++i) {
      std::copy_n(luma_.row(0) - kMargin, luma_.stride(), luma_.row(-i) - kMargin);
      std::copy_n(luma_.row(size_.height - 1) - kMargin, luma_.stride(), luma_.row(size_.height - 1 + i) - kMargin);
    }
  }

  /// False when none of the pixels from (x, y) on is at an edge.
  HWY_INLINE bool find(int x, int y, Found& found) {
    const uint8_t* p = luma_.row(y) + x;
    const ptrdiff_t stride = luma_.stride();
    const auto at = [&](int dx, int dy) { return codes_at(p + dy * stride + dx); };
    const Shorts m = at(0, 0);
    const std::array sides{at(0, -1), at(0, 1), at(-1, 0), at(1, 0)};
    const auto [n, s, w, e] = sides;
    const Shorts brightest = hn::Max(hn::Max(hn::Max(n, s), hn::Max(w, e)), m);
    const Shorts contrast = brightest - hn::Min(hn::Min(hn::Min(n, s), hn::Min(w, e)), m);
    const Which edge =
        hn::Not(contrast < hn::Max(every(fxaa_.least_contrast()), hn::ShiftRight<Fxaa::kContrastShift>(brightest)));
    if (hn::AllFalse(kShort, edge)) return false;

    const auto [nw, ne, sw, se] = std::array{at(-1, -1), at(1, -1), at(-1, 1), at(1, 1)};
    const auto bend = [](Shorts a, Shorts b, Shorts middle) { return hn::Abs(a + b - middle - middle); };
    const Which upright = bend(nw, sw, w) + hn::ShiftLeft<1>(bend(n, s, m)) + bend(ne, se, e) <
                          bend(nw, ne, n) + hn::ShiftLeft<1>(bend(w, e, m)) + bend(sw, se, s);
    const Shorts before = hn::IfThenElse(upright, w, n);
    const Shorts after = hn::IfThenElse(upright, e, s);
    const Which ahead = hn::Abs(before - m) < hn::Abs(after - m);
    const Shorts other = hn::IfThenElse(ahead, after, before);
    const Shorts enough = hn::ShiftRight<1>(hn::Abs(other - m) + every(1));
    const auto walk = [&](int way, Shorts& distance, Shorts& change) {
      Which going = edge;
      for (const int step : Fxaa::kSteps) {
        const int d = way * step;
        const Shorts sum = hn::IfThenElse(upright, at(0, d) + hn::IfThenElse(ahead, at(1, d), at(-1, d)),
                                          at(d, 0) + hn::IfThenElse(ahead, at(d, 1), at(d, -1)));
        distance = hn::IfThenElse(going, every(step), distance);
        change = hn::IfThenElse(going, sum - m - other, change);
        going = hn::And(going, hn::Abs(change) < enough);
        if (hn::AllFalse(kShort, going)) break;
      }
    };
    std::array distances{every(1), every(1)};
    std::array changes{every(0), every(0)};
    walk(-1, distances[0], changes[0]);
    walk(1, distances[1], changes[1]);
    const Shorts change = hn::IfThenElse(distances[0] < distances[1], changes[0], changes[1]);
    const Which cuts = hn::AndNot(hn::Abs(change) < enough, hn::And(edge, hn::Xor(change < every(0), m < other)));
    const Shorts full = hn::Max(contrast, every(1)) * every(12);
    const Shorts apart = hn::Abs(hn::ShiftLeft<1>(n + s + w + e) + nw + ne + sw + se - m * every(12));
    const auto keep = [](Shorts v, std::array<int16_t, kShorts>& to) { hn::StoreU(v, kShort, to.data()); };
    keep(m, found.own);
    keep(other, found.other);
    keep(full, found.contrast);
    keep(hn::IfThenElseZero(edge, hn::Min(apart, full)), found.apart);
    keep(hn::Min(distances[0], distances[1]), found.nearer);
    keep(hn::IfThenElseZero(cuts, distances[0] + distances[1] - every(1)), found.span);
    keep(hn::IfThenZeroElse(upright, every(1)), found.level);
    keep(hn::IfThenElseZero(ahead, every(1)), found.ahead);
    return true;
  }

 protected:
  Fxaa fxaa_;
  Size size_;

 private:
  static constexpr int kMargin = Fxaa::kSteps.back() + 2;

  BytePlane luma_;
};

class Finder final : public EdgeFinder, Search {
 public:
  using Search::Search;

  void study(ByteRows& picture, Workers& workers) override {
    read_luma(workers, [&](int y, int worker, uint8_t* to) { picture.luma(y, worker, to); });
  }

  void find(int y, int /*worker*/, std::vector<Blend>& blends) override {
    for (int x = 0; x < size_.width; x += kShorts) {
      Found found;
      if (!Search::find(x, y, found)) continue;
      std::array<float, kShorts> shares;
      for (int i = 0; i < kShorts; i += kLanes) store(found.share(i, fxaa_.subpixel), &shares[i]);
      for (int i = 0; i < std::min(kShorts, size_.width - x); ++i) {
        const float after = shares[i] * static_cast<float>(found.ahead[i]);
        if (shares[i] > 0) blends.push_back({x + i, found.level[i] != 0, shares[i] - after, after});
      }
    }
  }
};

/// For 4:2:0. It approximates linear light as luma squared, and blends chroma as it is.
class OnCodes final : public CodeKernel, Search {
 public:
  OnCodes(const Fxaa& fxaa, const Setup& setup)
      : Search(fxaa, setup.step.input),
        to_codes_(setup.format.rgb_to_codes()),
        scratch_(setup.workers, Image<int16_t>({padded(size_.width), kScratchRows})) {}

  void survey(const Frame& /*frame*/, const FrameView& from, Workers& workers) override {
    read_luma(workers, [&](int y, int /*worker*/, uint8_t* to) { display_luma(from, y, to); });
  }

  void run(const Strip& strip) override {
    Image<int16_t>& scratch = scratch_[strip.worker];
    for (int y = strip.first; y < strip.end; y += 2) {
      std::fill(scratch.pixels.begin(), scratch.pixels.end(), 0);
      for (int i = 0; i < std::min(2, strip.end - y); ++i) {
        blend_row(y + i, scratch.row(3 * i), scratch.row(3 * i + 1), scratch.row(3 * i + 2));
        add_changes(strip.from.row(0, y + i), scratch.row(3 * i), size_.width, strip.to.row(0, y + i));
      }
      for (int c = 1; c < 3; ++c) blend_chroma(strip, c, y / 2, scratch);
    }
  }

 private:
  /// For each of two rows: luma's change, and in 64ths the shares of neighbours in the next chroma block across and
  /// down.
  static constexpr int kScratchRows = 6;

  void blend_row(int y, int16_t* changes, int16_t* across, int16_t* down) {
    const Floats gain = all((to_codes_(grey(1)).r - to_codes_.offset.r) / 255);
    const auto keep = [](Floats v, int16_t* to) {
      const hn::Rebind<int16_t, std::remove_const_t<decltype(kInt)>> shorts;
      hn::StoreU(hn::DemoteTo(shorts, hn::NearestInt(v)), shorts, to);
    };
    for (int x = 0; x < size_.width; x += kShorts) {
      Found found;
      if (!find(x, y, found)) continue;
      for (int i = 0; i < kShorts; i += kLanes) {
        const Floats share = found.share(i, fxaa_.subpixel);
        const Floats own = as_floats(&found.own[i]);
        const Floats other = as_floats(&found.other[i]);
        keep((hn::Sqrt(lerp(own * own, other * other, share)) - own) * gain, changes + x + i);
        keep(share * all(64.0F), across + x + i);
      }
      const Shorts share = hn::LoadU(kShort, across + x);
      const Shorts ahead = hn::LoadU(kShort, found.ahead.data());
      const Which level = hn::LoadU(kShort, found.level.data()) == every(1);
      const Shorts column = hn::And(hn::Iota(kShort, 0) + every(x), every(1));
      hn::StoreU(hn::IfThenElseZero(hn::AndNot(level, ahead == column), share), kShort, across + x);
      hn::StoreU(hn::IfThenElseZero(hn::And(level, ahead == every(y & 1)), share), kShort, down + x);
    }
  }

  static void add_changes(const uint8_t* HWY_RESTRICT from, const int16_t* HWY_RESTRICT changes, int n,
                          uint8_t* HWY_RESTRICT to) {
    for (int x = 0; x < n; ++x)
      to[x] = std::min<int16_t>(std::max<int16_t>(static_cast<int16_t>(from[x] + changes[x]), 0), 255);
  }

  static void blend_chroma(const Strip& strip, int c, int y, const Image<int16_t>& scratch) {
    const Size size = strip.to.format.component_size(c);
    const uint8_t* own = strip.from.row(c, y);
    const uint8_t* above = strip.from.row(c, std::max(y - 1, 0));
    const uint8_t* below = strip.from.row(c, std::min(y + 1, size.height - 1));
    const std::array shares{scratch.row(1), scratch.row(2), scratch.row(4), scratch.row(5)};
    const auto blended = [=](ptrdiff_t x, ptrdiff_t left, ptrdiff_t right) {
      const auto pull = [&](int share, uint8_t other) {
        return static_cast<int16_t>(static_cast<int16_t>(share * (other - own[x])) >> 2);
      };
      const auto sum = static_cast<int16_t>(pull(shares[0][2 * x] + shares[2][2 * x], own[left]) +
                                            pull(shares[0][2 * x + 1] + shares[2][2 * x + 1], own[right]) +
                                            pull(shares[1][2 * x] + shares[1][2 * x + 1], above[x]) +
                                            pull(shares[3][2 * x] + shares[3][2 * x + 1], below[x]) + 32);
      return static_cast<uint8_t>(own[x] + (sum >> 6));
    };
    uint8_t* to = strip.to.row(c, y);
    const int last = size.width - 1;
    SMASHPOST_INDEPENDENT
    for (ptrdiff_t x = 1; x < last; ++x) to[x] = blended(x, x - 1, x + 1);
    to[0] = blended(0, 0, std::min(1, last));
    to[last] = blended(last, std::max(last - 1, 0), last);
  }

  Affine to_codes_;
  std::vector<Image<int16_t>> scratch_;
};

}  // namespace

std::unique_ptr<EdgeFinder> fxaa_finder(const Fxaa& fxaa, Size size) { return std::make_unique<Finder>(fxaa, size); }
CodeKernelPtr fxaa_codes(const Fxaa& fxaa, const Setup& setup) { return std::make_unique<OnCodes>(fxaa, setup); }

}  // namespace smashpost::effects::fxaa::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace smashpost::effects::fxaa {

HWY_EXPORT(fxaa_finder);
HWY_EXPORT(fxaa_codes);

cpu::KernelPtr Fxaa::kernel(const cpu::Setup& setup) const {
  return blend_rows(HWY_DYNAMIC_DISPATCH(fxaa_finder)(*this, setup.step.input), setup);
}

cpu::CodeKernelPtr Fxaa::code_kernel(const cpu::Setup& setup) const {
  if (setup.format.layout->chroma_y > 0) return HWY_DYNAMIC_DISPATCH(fxaa_codes)(*this, setup);
  return blend_codes(HWY_DYNAMIC_DISPATCH(fxaa_finder)(*this, setup.step.input), setup);
}

}  // namespace smashpost::effects::fxaa
#endif
