#include "cpu/kernels/deep_codes.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/kernels/deep_codes.cpp"
#include <hwy/foreach_target.h>

#include "cpu/kernels/simd.h"

HWY_BEFORE_NAMESPACE();
namespace smashpost::cpu::HWY_NAMESPACE {
namespace {

using Deep = const uint16_t* HWY_RESTRICT;

/// Of a code.
constexpr float kSlopeUnit = 1 / 32.0F;

void make_deep_column(const Row& codes, uint32_t* column) {
  for (int x = 0; x < kDeepEntries; x += kLanes) {
    const Pixels p = load(codes, x);
    const Ints others = hn::Or(hn::ShiftLeft<12>(hn::NearestInt(limit(p.g, 1023))),
                               hn::ShiftLeft<22>(hn::NearestInt(limit(p.b, 1023))));
    store(hn::Or(hn::NearestInt(limit(p.r * all(4.0F), 4095)), others), reinterpret_cast<int32_t*>(column) + x);
  }
  for (int word = 0; word < 2 * kSlopeGroups; ++word) {
    uint32_t slopes = 0;
    for (int c = 0; c < 3; ++c) {
      const float* ends = &codes[c][kDeepEntries + 2 * word];
      const float slope = std::clamp((ends[1] - ends[0]) / 4 / kSlopeUnit, -128.0F, 127.0F);
      slopes |= static_cast<uint32_t>(static_cast<int>(slope + 256.5F) & 0xFF) << 8 * c;
    }
    column[kFirstSlopeWord + word] = slopes;
  }
}

constexpr int kDeepRun = 128;

/// A run of chroma blocks. A block has `Across` pixels in each of as many rows, and one row may stand for both.
template <int Across>
class Blocks {
 public:
  static constexpr int kPixels = Across * Across;

  /// `luma` has a row for each of the block's rows.
  void read(const std::array<const uint16_t*, 2>& luma, const uint16_t* second, const uint16_t* third,
            const Layout& layout, int n) {
    for (int row = 0; row < Across; ++row) {
      for (int x = 0; x < Across; ++x) widen<Across>(luma[row] + x, layout.shift, n, codes_[row * Across + x].data());
    }
    const auto widen_chroma = layout.component[1].step == 1 ? widen<1> : widen<2>;
    widen_chroma(second, layout.shift, n, codes_[kPixels].data());
    widen_chroma(third, layout.shift, n, codes_[kPixels + 1].data());
    for (int i = 0; i < n; i += kLanes) {
      const auto nearest = [&](int c) { return hn::ShiftRight<2>(load(&codes_[kPixels + c][i]) + all(2)); };
      store(nearest(0) + nearest(1) * all(kDeepEntries), &keys_[i]);
    }
  }

  HWY_NOINLINE void find(ColumnFinder find, int n) {
    const auto code = [&](int k, size_t i) { return static_cast<size_t>(static_cast<uint32_t>(codes_[k][i])); };
    const auto slopes = [&](size_t i) { return kFirstSlopeWord + code(0, i) / (1024 / kSlopeGroups) * 2; };
    std::array<const uint32_t*, kDeepRun> columns;
    for (size_t i = 0; i < static_cast<size_t>(n); ++i) {
      const uint32_t* column = columns[i] = find(keys_[i]);
      __builtin_prefetch(column + code(0, i) / 4);
      __builtin_prefetch(column + code(kPixels - 1, i) / 4 + 1);
      __builtin_prefetch(column + slopes(i));
    }
    for (size_t i = 0; i < static_cast<size_t>(n); ++i) {
      const uint32_t* column = columns[i];
      for (int k = 0; k < kPixels; ++k) copy_pair(column + code(k, i) / 4, &pairs_[k][2 * i]);
      copy_pair(column + slopes(i), &pairs_[kPixels][2 * i]);
    }
  }

  /// The results take the codes' places.
  HWY_NOINLINE void interpolate(int n) {
    for (int i = 0; i < n; i += kLanes) {
      const auto past_node = [&](int c) {
        return hn::ConvertTo(kFloat, hn::And(load(&codes_[kPixels + c][i]) + all(2), all(3)) - all(2)) *
               all(kSlopeUnit);
      };
      const auto [along_second, along_third] = load_pairs(kPixels, i);
      const Pixels across = signed_bytes(along_second) * past_node(0) + signed_bytes(along_third) * past_node(1);
      Ints second = all(0);
      Ints third = all(0);
      for (int k = 0; k < kPixels; ++k) {
        const auto [low, high] = load_pairs(k, i);
        const Ints past = hn::And(load(&codes_[k][i]), all(3));
        const auto between = [&](Ints from, Ints to) { return hn::ShiftLeft<2>(from) + (to - from) * past; };
        const Ints first = between(field<0, 12>(low), field<0, 12>(high));
        second = second + between(field<12, 10>(low), field<12, 10>(high));
        third = third + between(field<22, 10>(low), field<22, 10>(high));
        store(rounded(first, 1 / 16.0F, across.r), &codes_[k][i]);
      }
      store(rounded(second, 0.25F / kPixels, across.g), &codes_[kPixels][i]);
      store(rounded(third, 0.25F / kPixels, across.b), &codes_[kPixels + 1][i]);
    }
  }

  void write(const std::array<uint16_t*, 2>& luma, uint16_t* second, uint16_t* third, const Layout& layout,
             int n) const {
    for (int row = 0; row < Across; ++row)
      narrow_pixels(codes_[row * Across].data(), codes_[row * Across + Across - 1].data(), layout.shift, n, luma[row]);
    const auto narrow_chroma = layout.component[1].step == 1 ? narrow<1> : narrow<2>;
    narrow_chroma(codes_[kPixels].data(), layout.shift, n, second);
    narrow_chroma(codes_[kPixels + 1].data(), layout.shift, n, third);
  }

 private:
  using Codes = const int32_t* HWY_RESTRICT;

  template <size_t Step>
  static void widen(Deep from, int shift, size_t n, int32_t* HWY_RESTRICT to) {
    for (size_t i = 0; i < n; ++i) to[i] = std::min(from[i * Step] >> shift, 1023);
  }
  template <size_t Step>
  static void narrow(Codes from, int shift, size_t n, uint16_t* HWY_RESTRICT to) {
    for (size_t i = 0; i < n; ++i) to[i * Step] = from[i] << shift;
  }
  static void narrow_pixels(const int32_t* left, const int32_t* right, int shift, size_t n, uint16_t* HWY_RESTRICT to) {
    if constexpr (Across == 1) return narrow<1>(left, shift, n, to);
    for (size_t i = 0; i < n; ++i) {
      const uint32_t both = static_cast<uint32_t>(left[i] | right[i] << 16) << shift;
      std::memcpy(to + 2 * i, &both, sizeof(both));
    }
  }

  HWY_INLINE std::pair<Ints, Ints> load_pairs(int k, int i) const {
    std::pair<Ints, Ints> both;
    hn::LoadInterleaved2(kInt, &pairs_[k][2 * i], both.first, both.second);
    return both;
  }
  template <int Shift, int Bits>
  static HWY_INLINE Ints field(Ints entry) {
    return hn::And(hn::ShiftRight<Shift>(entry), all((1 << Bits) - 1));
  }
  static HWY_INLINE Pixels signed_bytes(Ints word) {
    const auto highest_byte = [](Ints bits) { return hn::ConvertTo(kFloat, hn::ShiftRight<24>(bits)); };
    return {highest_byte(hn::ShiftLeft<24>(word)), highest_byte(hn::ShiftLeft<16>(word)),
            highest_byte(hn::ShiftLeft<8>(word))};
  }
  static HWY_INLINE Ints rounded(Ints sum, float unit, Floats added) {
    return hn::Clamp(hn::ConvertTo(kInt, hn::MulAdd(hn::ConvertTo(kFloat, sum), all(unit), added + all(0.5F))), all(0),
                     all(1023));
  }

  /// Each pixel's first code, and then the block's other two.
  HWY_ALIGN std::array<std::array<int32_t, kDeepRun>, kPixels + 2> codes_{};
  HWY_ALIGN std::array<int32_t, kDeepRun> keys_{};
  /// Each pixel's two entries, and then the block's two words of slopes.
  HWY_ALIGN std::array<std::array<int32_t, size_t{2} * kDeepRun>, kPixels + 1> pairs_{};
};

template <int Across>
void map_deep_as(Columns& table, const FrameView& from, const FrameView& to, int y) {
  const Layout& layout = *from.format.layout;
  const Size size = from.format.size;
  const std::array rows{y, std::min(y + layout.chroma_y, size.height - 1)};
  const auto at = [](const FrameView& frame, int c, int row, int x) {
    return reinterpret_cast<uint16_t*>(frame.row(c, row)) + ptrdiff_t{x} * frame.format.layout->component[c].step;
  };
  Blocks<Across> blocks;
  const auto map = [&](const std::array<const uint16_t*, 2>& luma, const std::array<uint16_t*, 2>& result, int first,
                       int n) {
    const int line = y >> layout.chroma_y;
    for (const FrameView* frame : {&from, &to}) prefetch_below(*frame, y, first * Across, n * Across);
    blocks.read(luma, at(from, 1, line, first), at(from, 2, line, first), layout, n);
    blocks.find(ColumnFinder(table), n);
    blocks.interpolate(n);
    blocks.write(result, at(to, 1, line, first), at(to, 2, line, first), *to.format.layout, n);
  };
  const int whole = size.width / Across;
  for (int first = 0; first < whole; first += kDeepRun) {
    const int x = first * Across;
    map({at(from, 0, rows[0], x), at(from, 0, rows[1], x)}, {at(to, 0, rows[0], x), at(to, 0, rows[1], x)}, first,
        std::min(kDeepRun, whole - first));
  }
  if (whole * Across == size.width) return;
  // The last block of an odd row has its pixels twice.
  const int x = size.width - 1;
  std::array last{*at(from, 0, rows[0], x), *at(from, 0, rows[0], x), *at(from, 0, rows[1], x),
                  *at(from, 0, rows[1], x)};
  map({last.data(), &last[2]}, {last.data(), &last[2]}, whole, 1);
  *at(to, 0, rows[0], x) = last[0];
  *at(to, 0, rows[1], x) = last[2];
}

void map_deep_rows(Columns& table, const FrameView& from, const FrameView& to, int y, WordRows& /*spare*/) {
  (from.format.layout->chroma_x > 0 ? map_deep_as<2> : map_deep_as<1>)(table, from, to, y);
}

}  // namespace

const DeepKernels* deep_set() {
  static constexpr DeepKernels kSet{map_deep_rows, make_deep_column};
  return &kSet;
}

}  // namespace smashpost::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace smashpost::cpu {

HWY_EXPORT(deep_set);
const DeepKernels& deep_kernels() { return *HWY_DYNAMIC_DISPATCH(deep_set)(); }

}  // namespace smashpost::cpu
#endif
