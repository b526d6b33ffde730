#include "cpu/kernels/codes.h"

#include "color/transfer.h"
#include "cpu/polynomial.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/kernels/codes.cpp"
#include <hwy/foreach_target.h>

#include "cpu/kernels/simd.h"

HWY_BEFORE_NAMESPACE();
namespace smashpost::cpu::HWY_NAMESPACE {
namespace {

using Bytes = const uint8_t* HWY_RESTRICT;
using Words = const int32_t* HWY_RESTRICT;

template <size_t Step>
void read_full(Bytes first, Bytes second, Bytes third, size_t n, int32_t* HWY_RESTRICT keys) {
  for (size_t i = 0; i < n; ++i) keys[i] = first[i * Step] | second[i * Step] << 8 | third[i * Step] << 16;
}

template <size_t ChromaStep>
void read_subsampled(Bytes y, Bytes u, Bytes v, size_t n, int32_t* HWY_RESTRICT keys) {
  const auto chroma = [&](size_t i) { return u[i * ChromaStep] << 8 | v[i * ChromaStep] << 16; };
  size_t done = 0;
#if HWY_TARGET != HWY_SCALAR
  // Each lane takes two pixels and their chroma, and the two keys are then interleaved.
  const hn::Rebind<uint8_t, std::remove_const_t<decltype(kInt)>> bytes;
  const hn::Rebind<uint16_t, std::remove_const_t<decltype(kInt)>> pairs;
  const auto load_pairs = [&](const uint8_t* from) {
    return hn::PromoteTo(kInt, hn::LoadU(pairs, reinterpret_cast<const uint16_t*>(from)));
  };
  for (; done + kLanes <= n / 2; done += kLanes) {
    const Ints both = ChromaStep == 2 ? load_pairs(u + 2 * done)
                                      : hn::Or(hn::PromoteTo(kInt, hn::LoadU(bytes, u + done)),
                                               hn::ShiftLeft<8>(hn::PromoteTo(kInt, hn::LoadU(bytes, v + done))));
    const Ints luma = load_pairs(y + 2 * done);
    const Ints high = hn::ShiftLeft<8>(both);
    hn::StoreInterleaved2(hn::Or(high, hn::And(luma, all(0xFF))), hn::Or(high, hn::ShiftRight<8>(luma)), kInt,
                          keys + 2 * done);
  }
#endif
  for (size_t i = done; i < n / 2; ++i) {
    keys[2 * i] = y[2 * i] | chroma(i);
    keys[2 * i + 1] = y[2 * i + 1] | chroma(i);
  }
  keys[n - 1] = y[n - 1] | chroma((n - 1) / 2);
}

void read_keys(const Frame& frame, int y, int32_t* keys) {
  const Layout& layout = *frame.format.layout;
  const int step = layout.component[1].step;
  const auto read = layout.chroma_x > 0 ? std::array{read_subsampled<1>, read_subsampled<2>}[step - 1]
                                        : std::array{read_full<1>, read_full<2>, read_full<3>, read_full<4>}[step - 1];
  read(frame.row(0, y), frame.row(1, y >> layout.chroma_y), frame.row(2, y >> layout.chroma_y), frame.format.size.width,
       keys);
}

bool look_up(const int32_t* table, const int32_t* keys, int n, int32_t* entries) {
  auto missing = hn::FirstN(kInt, 0);
  for (int x = 0; x < n; x += kLanes) {
    const Ints key = load(keys + x);
    const Ints entry = hn::GatherIndex(
        kInt, table, key + hn::ShiftLeft<4>(hn::ShiftRight<8>(key)) + hn::ShiftRight<16>(key) * all(48));
    missing = hn::Or(missing, hn::And(entry == all(0), hn::FirstN(kInt, std::min(n - x, kLanes))));
    store(entry, entries + x);
  }
  return hn::AllFalse(kInt, missing);
}

HWY_INLINE uint32_t fields(int32_t entry) { return static_cast<uint32_t>(entry) >> 8; }
/// Rounds both fields of a sum of four entries: 8 is half a code, and 2 makes up for the rounding down of the four.
HWY_INLINE uint32_t rounded(uint32_t sum) { return (sum + (10U << 12 | 10U)) >> 4; }

template <size_t Step>
void write_full(Words entries, size_t n, uint8_t* HWY_RESTRICT first, uint8_t* HWY_RESTRICT second,
                uint8_t* HWY_RESTRICT third) {
  for (size_t i = 0; i < n; ++i) {
    const uint32_t both = rounded(fields(entries[i]) * 4);
    first[i * Step] = entries[i];
    second[i * Step] = both;
    third[i * Step] = both >> 12;
  }
}

void write_luma(Words entries, size_t n, uint8_t* HWY_RESTRICT y) {
  for (size_t i = 0; i < n; ++i) y[i] = entries[i];
}

template <size_t Step>
void write_chroma(Words upper, Words lower, size_t n, uint8_t* HWY_RESTRICT u, uint8_t* HWY_RESTRICT v) {
  for (size_t i = 0; i < n; ++i) {
    const uint32_t both =
        rounded(fields(upper[2 * i]) + fields(upper[2 * i + 1]) + fields(lower[2 * i]) + fields(lower[2 * i + 1]));
    u[i * Step] = both;
    v[i * Step] = both >> 12;
  }
}

void write_entries(const int32_t* upper, const int32_t* lower, const Frame& frame, int y) {
  const Layout& layout = *frame.format.layout;
  const int step = layout.component[1].step;
  const Size size = frame.format.size;
  if (layout.chroma_x == 0) {
    const auto write = std::array{write_full<1>, write_full<2>, write_full<3>, write_full<4>}[step - 1];
    return write(upper, size.width, frame.row(0, y), frame.row(1, y), frame.row(2, y));
  }
  write_luma(upper, size.width, frame.row(0, y));
  if (lower != upper) write_luma(lower, size.width, frame.row(0, y + 1));
  const auto write = step == 1 ? write_chroma<1> : write_chroma<2>;
  write(upper, lower, (size.width + 1) / 2, frame.row(1, y >> layout.chroma_y), frame.row(2, y >> layout.chroma_y));
}

void make_entries(const Row& codes, int n, int32_t* entries) {
  for (int x = 0; x < n; x += kLanes) {
    const Pixels p = limit(load(codes, x), 255);
    const Ints third = hn::Max(hn::ConvertTo(kInt, p.b * all(4.0F)), all(1));
    const Ints others = hn::Or(hn::ShiftLeft<8>(hn::ConvertTo(kInt, p.g * all(4.0F))), hn::ShiftLeft<20>(third));
    store(hn::Or(hn::NearestInt(p.r), others), entries + x);
  }
}

void keep_masked(Words keys, Bytes mask, int n, int32_t* HWY_RESTRICT entries) {
  for (int i = 0; i < n; ++i) {
    const int weight = mask[i] + (mask[i] >> 7);  // 0 to 256.
    const auto blend = [&](int result, int kept) { return (result * (256 - weight) + kept * weight + 128) >> 8; };
    entries[i] = blend(entries[i] & 0xFF, keys[i] & 0xFF) | blend(entries[i] >> 8 & 0xFFF, keys[i] >> 6 & 0x3FC) << 8 |
                 blend(entries[i] >> 20, keys[i] >> 14 & 0x3FC) << 20;
  }
}

/// The curved part of sRGB as polynomials, which are several times faster than a table's gathers.
struct SrgbFit {
  std::array<float, 8> decode =
      fit_polynomial<8>([](double v) { return srgb_decode(static_cast<float>(v)); }, 0.04045, 1);
  /// In the square root of the light.
  std::array<float, 8> encode =
      fit_polynomial<8>([](double v) { return srgb_encode(static_cast<float>(v * v)); }, 0.056, 1);
};

const SrgbFit& srgb_fit() {
  static const SrgbFit kFit;
  return kFit;
}

/// Estrin's scheme: three dependent steps in place of Horner's seven.
HWY_INLINE Floats evaluate(const std::array<float, 8>& c, Floats x) {
  const Floats square = x * x;
  const Floats low = hn::MulAdd(hn::MulAdd(all(c[3]), x, all(c[2])), square, hn::MulAdd(all(c[1]), x, all(c[0])));
  const Floats high = hn::MulAdd(hn::MulAdd(all(c[7]), x, all(c[6])), square, hn::MulAdd(all(c[5]), x, all(c[4])));
  return hn::MulAdd(high, square * square, low);
}

HWY_INLINE Floats decoded(const SrgbFit& fit, Floats v) {
  return hn::IfThenElse(v > all(0.04045F), evaluate(fit.decode, v), v * all(1 / 12.92F));
}

HWY_INLINE Floats encoded(const SrgbFit& fit, Floats light) {
  const Floats v = hn::Min(light, all(1.0F));
  return hn::IfThenElse(v > all(0.0031308F), evaluate(fit.encode, hn::Sqrt(v)), v * all(12.92F));
}

HWY_INLINE Pixels light_of(const SrgbFit& fit, const Affine& to_rgb, Ints key) {
  const Pixels codes{hn::ConvertTo(kFloat, hn::And(key, all(0xFF))),
                     hn::ConvertTo(kFloat, hn::And(hn::ShiftRight<8>(key), all(0xFF))),
                     hn::ConvertTo(kFloat, hn::ShiftRight<16>(key))};
  const Pixels p = limit(transform(to_rgb, codes), 1);
  return {decoded(fit, p.r), decoded(fit, p.g), decoded(fit, p.b)};
}

void keys_to_light(const int32_t* keys, Affine to_rgb, int n, const Row& light) {
  const SrgbFit fit = srgb_fit();
  for (int x = 0; x < n; x += kLanes) store(light_of(fit, to_rgb, load(keys + x)), light, x);
}

void add_light(const int32_t* keys, Affine to_rgb, Affine to_codes, const Row& light, int n, int32_t* lit) {
  constexpr float kFaintest = 2e-5F;  // Moves even black by under 0.1 of a code.
  const SrgbFit fit = srgb_fit();
  // Short loops over a run overlap their iterations; one long loop waits on its own chain of results.
  constexpr int kRun = 64;
  for (int start = 0; start < n; start += kRun) {
    Floats most = all(0.0F);
    for (int x = start; x < start + kRun; x += kLanes)
      most =
          hn::Max(most, hn::IfThenElseZero(hn::FirstN(kFloat, std::clamp(n - x, 0, kLanes)), largest(load(light, x))));
    if (hn::AllFalse(kFloat, most > all(kFaintest))) {
      std::copy_n(keys + start, kRun, lit + start);
      continue;
    }
    for (int x = start; x < start + kRun; x += kLanes) {
      const Pixels p = light_of(fit, to_rgb, load(keys + x));
      const Pixels added = load(light, x);
      store({p.r + added.r, p.g + added.g, p.b + added.b}, light, x);
    }
    for (float* samples : light) {
      for (int x = start; x < start + kRun; x += kLanes) store(encoded(fit, load(samples + x)), samples + x);
    }
    for (int x = start; x < start + kRun; x += kLanes) {
      const Pixels codes = limit(transform(to_codes, load(light, x)), 255);
      store(hn::Or(hn::NearestInt(codes.r),
                   hn::Or(hn::ShiftLeft<8>(hn::NearestInt(codes.g)), hn::ShiftLeft<16>(hn::NearestInt(codes.b)))),
            lit + x);
    }
  }
}

}  // namespace

void make_deep_entries(const Row& codes, int n, int32_t* entries) {
  for (int x = 0; x < n; x += kLanes) {
    const Pixels p = limit(load(codes, x), 1023);
    const Ints others = hn::Or(hn::ShiftLeft<12>(hn::NearestInt(p.g)), hn::ShiftLeft<22>(hn::NearestInt(p.b)));
    store(hn::Or(hn::Max(hn::NearestInt(p.r * all(4.0F)), all(1)), others), entries + x);
  }
}

void find_corners(const Row& codes, int n, const Corners& keys, const Row& weights) {
  for (int x = 0; x < n; x += kLanes) {
    // The last three codes lie past the last node, and extend the last cell.
    Pixels f = limit(load(codes, x), 1023);
    const auto cell_of = [](Floats& code) {
      const Ints cell = hn::Min(hn::ConvertTo(kInt, code * all(0.25F)), all(254));
      code = code * all(0.25F) - hn::ConvertTo(kFloat, cell);
      return cell;
    };
    const Ints near = cell_of(f.r) + hn::ShiftLeft<8>(cell_of(f.g)) + hn::ShiftLeft<16>(cell_of(f.b));
    const Tetrahedron way = tetrahedron_at(f, 1 << 8, 1 << 16);
    store(near, keys[0] + x);
    store(near + way.second, keys[1] + x);
    store(near + way.third, keys[2] + x);
    store(near + all(0x010101), keys[3] + x);
    store(way.weights, weights, x);
  }
}

void blend_corners(const Corners& entries, float unit, int n, const Row& row) {
  for (int x = 0; x < n; x += kLanes) {
    const Pixels w = load(row, x);
    // Results often fall exactly between two codes. An entry's last bit sends half of those each way.
    const Floats nudge = hn::ConvertTo(kFloat, hn::And(load(entries[0] + x), all(1))) * all(0.02F) - all(0.01F);
    const auto blended = [&](int shift, int mask, float scale) {
      const auto at = [&](int i) {
        return hn::ConvertTo(kFloat, hn::And(hn::ShiftRightSame(load(entries[i] + x), shift), all(mask)));
      };
      return hn::MulAdd(at(3) - at(2), w.b, hn::MulAdd(at(2) - at(1), w.g, lerp(at(0), at(1), w.r))) * all(scale) +
             nudge;
    };
    store({blended(0, 0xFFF, unit / 4), blended(12, 0x3FF, unit), blended(22, 0x3FF, unit)}, row, x);
  }
}

const CodeKernels* code_set() {
  static constexpr CodeKernels kSet{read_keys,     look_up,   write_entries,     make_entries, keep_masked,
                                    keys_to_light, add_light, make_deep_entries, find_corners, blend_corners};
  return &kSet;
}

}  // namespace smashpost::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace smashpost::cpu {

HWY_EXPORT(code_set);
const CodeKernels& code_kernels() { return *HWY_DYNAMIC_DISPATCH(code_set)(); }

}  // namespace smashpost::cpu
#endif
