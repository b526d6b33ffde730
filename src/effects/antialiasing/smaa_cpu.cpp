#include "effects/antialiasing/smaa_method.h"
#include "effects/antialiasing/smaa_search.h"

#include "cpu/kernels/independent.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "effects/antialiasing/smaa_cpu.cpp"
#include <hwy/foreach_target.h>

#include "cpu/kernels/simd.h"

HWY_BEFORE_NAMESPACE();
namespace smashpost::HWY_NAMESPACE {
namespace {

using namespace smaa_method;
using Bytes = const uint8_t* HWY_RESTRICT;
using BytePlanes = std::array<uint8_t*, 3>;

/// The difference between `a` and `b` in the channel that differs most.
void contrasts(const BytePlanes& a, const BytePlanes& b, int n, uint8_t* HWY_RESTRICT result) {
  const auto apart = [](uint8_t one, uint8_t other) {
    return static_cast<uint8_t>(std::max(one, other) - std::min(one, other));
  };
  const auto [a0, a1, a2] = a;
  const auto [b0, b1, b2] = b;
  SMASHPOST_INDEPENDENT
  for (int x = 0; x < n; ++x)
    result[x] = std::max(std::max(apart(a0[x], b0[x]), apart(a1[x], b1[x])), apart(a2[x], b2[x]));
}

/// Each contrast is with the pixel on the left, or above.
void mark_edges(Bytes across, Bytes above, Bytes down, Bytes below, int n, uint8_t* HWY_RESTRICT edges) {
  for (int x = 0; x < n; ++x) {
    const uint8_t strongest = std::max(std::max(std::max(across[x - 1], across[x]), std::max(across[x + 1], above[x])),
                                       std::max(down[x], below[x]));
    const uint8_t enough = std::max<uint8_t>(kLeastContrast, (strongest + 1) >> 1);
    edges[x] = (across[x] >= enough ? kLeft : 0) | (down[x] >= enough ? kTop : 0);
  }
}

class Finder final : public EdgeFinder {
 public:
  explicit Finder(const Setup& setup)
      : size_(setup.step.input),
        edges_(size_, kMargin),
        search_(edges_.stride()),
        scratch_(setup.workers, Scratch(size_.width)) {}

  void study(ByteRows& picture, Workers& workers) override {
    for (Scratch& scratch : scratch_) scratch.tops_of = -1;
    workers.for_strips(size_.height, [&](int first, int end, int worker) {
      BytePlane& bytes = scratch_[worker].bytes;
      const auto planes = [&](int y, int x = 0) {
        return BytePlanes{bytes.row(y & 1) + x, bytes.row(2 + (y & 1)) + x, bytes.row(4 + (y & 1)) + x};
      };
      const auto down = [&](int y) { return bytes.row(6 + (y & 3)); };
      uint8_t* across = bytes.row(10);
      for (int y = first - 2; y <= end; ++y) {
        picture.rgb(std::clamp(y, 0, size_.height - 1), worker, planes(y));
        contrasts(planes(y), planes(y - 1), size_.width, down(y));
        if (y <= first) continue;
        contrasts(planes(y - 1, 1), planes(y - 1), size_.width - 1, across + 1);
        mark_edges(across, down(y - 2), down(y - 1), down(y), size_.width, edges_.row(y - 1));
      }
    });
  }

  HWY_FLATTEN void find(int y, int worker, std::vector<Blend>& blends) override {
    Scratch& scratch = scratch_[worker];
    const uint8_t* row = edges_.row(y);
    const uint8_t* below = edges_.row(y + 1);
    flag_pixels(row, below, size_.width, scratch.flags.data());
    // Each edge is searched once, for the pixels on both its sides.
    const bool tops_known = std::exchange(scratch.tops_of, y + 1) == y;
    Shares right{};
    for_flagged(scratch.flags.data(), size_.width, [&](int x) {
      const Shares top = tops_known && (row[x] & kTop) != 0 ? scratch.tops[x] : search_.top(row + x);
      const Shares left = (row[x] & kLeft) != 0 ? right : Shares{};
      scratch.tops[x] = search_.top(below + x);
      right = search_.left(row + x + 1);
      const Blend blend = Search::blend(x, top, scratch.tops[x], left, right);
      if (blend.before + blend.after > 0) blends.push_back(blend);
    });
  }

 private:
  struct Scratch {
    explicit Scratch(int width) : bytes({width, 11}, 1), flags(padded(width)), tops(width) {}

    BytePlane bytes;  ///< Two rows of each channel, four of contrast down, and one of contrast across.
    std::vector<uint8_t> flags;
    std::vector<Shares> tops;  ///< Of row `tops_of`, where it has top edges.
    int tops_of = -1;
  };

  static void flag_pixels(Bytes row, Bytes below, int n, uint8_t* HWY_RESTRICT flags) {
    for (int x = 0; x < n; ++x) flags[x] = std::min<uint8_t>(row[x] | (row[x + 1] & kLeft) | (below[x] & kTop), 1);
  }

  Size size_;
  BytePlane edges_;
  Search search_;
  std::vector<Scratch> scratch_;
};

}  // namespace

std::unique_ptr<EdgeFinder> smaa_finder(const Setup& setup) { return std::make_unique<Finder>(setup); }

}  // namespace smashpost::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace smashpost {

HWY_EXPORT(smaa_finder);

cpu::KernelPtr smaa_method::kernel(const cpu::Setup& setup) {
  return blend_rows(HWY_DYNAMIC_DISPATCH(smaa_finder)(setup), setup);
}

cpu::CodeKernelPtr smaa_method::code_kernel(const cpu::Setup& setup) {
  return blend_codes(HWY_DYNAMIC_DISPATCH(smaa_finder)(setup), setup);
}

}  // namespace smashpost
#endif
