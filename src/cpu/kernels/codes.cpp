#include "cpu/kernels/codes.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/kernels/codes.cpp"
#include <hwy/foreach_target.h>

#include "cpu/kernels/srgb.h"

// The look-ups are scalar: a plain load costs less than a lane of a gather. The loops around them are left to the
// compiler, which vectorises each for its target.

HWY_BEFORE_NAMESPACE();
namespace smashpost::cpu::HWY_NAMESPACE {
namespace {

using Bytes = const uint8_t* HWY_RESTRICT;
using Words = const uint32_t* HWY_RESTRICT;

template <size_t Step>
void read_column_keys(Bytes second, Bytes third, size_t n, uint32_t* HWY_RESTRICT keys) {
  for (size_t i = 0; i < n; ++i) keys[i] = second[i * Step] | third[i * Step] << 8;
}

/// `sums` each add up four entries' fields. 8 is half a code, and 2 makes up for the rounding down of the four.
template <size_t Step>
void write_sums(Words sums, size_t n, uint8_t* HWY_RESTRICT second, uint8_t* HWY_RESTRICT third) {
  for (size_t i = 0; i < n; ++i) {
    const uint32_t both = (sums[i] + (10U << 12 | 10U)) >> 4;
    second[i * Step] = both;
    third[i * Step] = both >> 12;
  }
}

void write_chroma(const uint32_t* sums, const FrameView& frame, int y) {
  const Layout& layout = *frame.format.layout;
  std::array{write_sums<1>, write_sums<2>, write_sums<3>, write_sums<4>}[layout.component[1].step - 1](
      sums, frame.format.component_size(1).width, frame.row(1, y >> layout.chroma_y),
      frame.row(2, y >> layout.chroma_y));
}

/// Without this the compiler packs several look-ups into a vector, which is slower.
HWY_INLINE uint32_t plain(uint32_t word) {
  asm("" : "+r"(word));
  return word;
}

/// Few enough blocks that their entries do not crowd the table out of the cache.
constexpr size_t kBlockRun = 256;
/// The entries of each of a block's four pixels.
using Found = std::array<std::array<uint32_t, kBlockRun>, 4>;

/// Overwrites each of `keys` with the start of its column. Two corners of a block usually cover its cache lines.
HWY_NOINLINE void find_blocks(ColumnFinder find, const uint8_t* upper, const uint8_t* lower, size_t blocks,
                              uint32_t* keys, Found& entries) {
#pragma GCC unroll 4
  for (size_t i = 0; i < blocks; ++i) {
    const uint32_t start = keys[i] = find.start_of(keys[i]);
    __builtin_prefetch(find.words + start + upper[2 * i]);
    __builtin_prefetch(find.words + start + lower[2 * i + 1]);
  }
#pragma GCC unroll 2
  for (size_t i = 0; i < blocks; ++i) {
    const uint32_t* column = find.words + keys[i];
    entries[0][i] = plain(column[upper[2 * i]]);
    entries[1][i] = plain(column[upper[2 * i + 1]]);
    entries[2][i] = plain(column[lower[2 * i]]);
    entries[3][i] = plain(column[lower[2 * i + 1]]);
  }
}

/// Writes one row's luma from the entries of each block's left and right pixel, and adds their other fields to `sums`.
template <bool Adds>
void write_pairs(Words left, Words right, size_t blocks, uint8_t* HWY_RESTRICT luma, uint32_t* HWY_RESTRICT sums) {
  for (size_t i = 0; i < blocks; ++i) {
    const auto pair = static_cast<uint16_t>((left[i] & 0xFF) | right[i] << 8);
    std::memcpy(luma + 2 * i, &pair, sizeof(pair));
    sums[i] = (Adds ? sums[i] : 0) + (left[i] >> 8) + (right[i] >> 8);
  }
}

/// The first of `spare` comes holding each block's key, and leaves holding its sum.
void map_blocks(ColumnFinder find, const FrameView& from, const FrameView& to, int y, WordRows& spare) {
  const int next = std::min(y + from.format.layout->chroma_y, from.format.size.height - 1);
  const uint8_t* upper = from.row(0, y);
  const uint8_t* lower = from.row(0, next);
  uint8_t* upper_result = to.row(0, y);
  uint8_t* lower_result = to.row(0, next);
  const size_t width = from.format.size.width;
  const size_t blocks = width / 2;
  uint32_t* words = spare[0];
  if (width % 2 == 1) {
    const uint32_t* column = find(words[blocks]);
    const uint32_t above = column[upper[width - 1]];
    const uint32_t below = column[lower[width - 1]];
    upper_result[width - 1] = above;
    lower_result[width - 1] = below;
    words[blocks] = 2 * ((above >> 8) + (below >> 8));
  }
  for (size_t first = 0; first < blocks; first += kBlockRun) {
    HWY_ALIGN Found found;
    const size_t n = std::min(kBlockRun, blocks - first);
    for (const FrameView* frame : {&from, &to})
      prefetch_below(*frame, y, static_cast<int>(2 * first), static_cast<int>(2 * n));
    find_blocks(find, upper + 2 * first, lower + 2 * first, n, words + first, found);
    write_pairs<false>(found[0].data(), found[1].data(), n, upper_result + 2 * first, words + first);
    write_pairs<true>(found[2].data(), found[3].data(), n, lower_result + 2 * first, words + first);
  }
}

HWY_NOINLINE void map_pixels(ColumnFinder find, const uint8_t* first, size_t step, size_t width, uint32_t* words,
                             uint8_t* result, size_t result_step) {
  for (size_t i = 0; i < width; ++i, first += step, result += result_step) {
    const uint32_t entry = find(words[i])[*first];
    *result = entry;
    words[i] = (entry >> 8) * 4;
  }
}

void map_rows(Columns& table, const FrameView& from, const FrameView& to, int y, WordRows& spare) {
  const Layout& layout = *from.format.layout;
  const Size size = from.format.size;
  uint32_t* words = spare[0];
  std::array{read_column_keys<1>, read_column_keys<2>, read_column_keys<3>,
             read_column_keys<4>}[layout.component[1].step - 1](
      from.row(1, y >> layout.chroma_y), from.row(2, y >> layout.chroma_y), from.format.component_size(1).width, words);
  if (layout.chroma_x == 0) {
    map_pixels(ColumnFinder(table), from.row(0, y), layout.component[0].step, size.width, words, to.row(0, y),
               to.format.layout->component[0].step);
  } else {
    map_blocks(ColumnFinder(table), from, to, y, spare);
  }
  write_chroma(words, to, y);
}

/// `Shift` is 1 where two pixels share their second and third codes.
template <size_t FirstStep, size_t Step, int Shift>
void read_keys_as(Bytes first, Bytes second, Bytes third, size_t width, uint32_t* HWY_RESTRICT keys) {
  const auto others = [&](size_t i) -> uint32_t { return second[i * Step] << 8 | third[i * Step] << 16; };
  for (size_t i = 0; i < width >> Shift; ++i) {
    if constexpr (Shift == 0) {
      keys[i] = first[i * FirstStep] | others(i);
    } else {
      uint16_t pair = 0;
      std::memcpy(&pair, first + 2 * i, sizeof(pair));
      keys[2 * i] = (pair & 0xFF) | others(i);
      keys[2 * i + 1] = pair >> 8 | others(i);
    }
  }
  keys[width - 1] = first[(width - 1) * FirstStep] | others((width - 1) >> Shift);
}

void read_keys(const FrameView& frame, int y, uint32_t* keys) {
  const Layout& layout = *frame.format.layout;
  const int step = layout.component[1].step;
  constexpr std::array kWhole{read_keys_as<1, 1, 0>, read_keys_as<1, 2, 0>, read_keys_as<3, 3, 0>,
                              read_keys_as<4, 4, 0>};
  constexpr std::array kShared{read_keys_as<1, 1, 1>, read_keys_as<1, 2, 1>};
  (layout.chroma_x == 0 ? kWhole[step - 1] : kShared[step - 1])(frame.row(0, y), frame.row(1, y >> layout.chroma_y),
                                                                frame.row(2, y >> layout.chroma_y),
                                                                frame.format.size.width, keys);
}

HWY_INLINE int32_t* as_ints(uint32_t* words) { return reinterpret_cast<int32_t*>(words); }

HWY_INLINE Pixels codes_of(Ints key) {
  const auto code = [](Ints bits) { return hn::ConvertTo(kFloat, hn::And(bits, all(0xFF))); };
  return {code(key), code(hn::ShiftRight<8>(key)), hn::ConvertTo(kFloat, hn::ShiftRight<16>(key))};
}

HWY_INLINE Ints entry_of(const Pixels& codes) {
  const Pixels p = limit(codes, 255);
  const Ints others = hn::Or(hn::ShiftLeft<8>(hn::ConvertTo(kInt, p.g * all(4.0F))),
                             hn::ShiftLeft<20>(hn::ConvertTo(kInt, p.b * all(4.0F))));
  return hn::Or(hn::NearestInt(p.r), others);
}

/// Replaces keys by the places of their entries, and prefetches those.
HWY_NOINLINE void place_pixels(ColumnFinder find, size_t n, uint32_t* keys) {
#pragma GCC unroll 4
  for (size_t x = 0; x < n; ++x) {
    const uint32_t place = keys[x] = find.start_of(keys[x] >> 8) + (keys[x] & 0xFF);
    __builtin_prefetch(find.words + place);
  }
}

/// The nearest codes, as a key.
HWY_INLINE Ints key_of(const Pixels& codes) {
  // The codes of a colour inside the RGB cube are never below 0, and are above 255 only by rounding at full range.
  // Adding this leaves the nearest whole number in a float's lowest bits.
  const auto bits = [](Floats v) { return hn::BitCast(kInt, hn::Min(v, all(255.0F)) + all(0x1.8p23F)); };
  const Ints others = hn::Or(hn::ShiftLeft<8>(bits(codes.g)), hn::ShiftLeft<16>(bits(codes.b)));
  return hn::Or(hn::And(bits(codes.r), all(0xFF)), hn::And(others, all(0xFFFF00)));
}

// Each loop here does little on purpose. In one loop, a pixel's steps would wait on each other for longer than the
// processor can look ahead, and it would stand idle.
HWY_INLINE void make_lit_keys(Row scene, const LightTaps& light, Affine to_codes, int first, int end,
                              uint32_t* entries) {
  for (int c = 0; c < 3; ++c) {
    float* samples = scene[c];
    const std::array rows{light.rows[0][c], light.rows[1][c], light.rows[2][c]};
    const std::array weights = light.weights;
    for (int x = first; x < end; x += kLanes) {
      Floats sum = load(samples + x);
      for (size_t k = 0; k < rows.size(); ++k) sum = hn::MulAdd(load(rows[k] + x), all(weights[k]), sum);
      store(sum, samples + x);
    }
    for (int x = first; x < end; x += kLanes) store(quick_encode(load(samples + x)), samples + x);
  }
  for (int x = first; x < end; x += kLanes) store(key_of(transform(to_codes, load(scene, x))), as_ints(entries) + x);
}

void add_light(Columns& table, Row scene, const LightTaps& light, Affine to_codes, int n, uint32_t* entries) {
  constexpr int kRun = 128;
  const ColumnFinder find(table);
  for (int first = 0; first < n; first += kRun) {
    const int end = std::min(first + kRun, n);
    make_lit_keys(scene, light, to_codes, first, end, entries);
    place_pixels(find, end - first, entries + first);
  }
#pragma GCC unroll 8
  for (ptrdiff_t x = 0; x < n; ++x) entries[x] = plain(find.words[entries[x]]);
}

constexpr Rgb kGradePeaks{2047, 2047, 1023};

void make_grades(const Row& colours, int n, uint32_t* words) {
  const auto field = [&](int c, ptrdiff_t x) {
    const float raised = saturate(colours[c][x]) * kGradePeaks[c] + 0.5F;  // It is never negative, so a cast rounds it.
    return static_cast<uint32_t>(static_cast<int>(raised)) << 11 * c;
  };
  for (ptrdiff_t x = 0; x < n; ++x) words[2 * x] = field(0, x) | field(1, x) | field(2, x);
}

/// The pixels of a block share a column. `Count` is the rows.
template <size_t Across, size_t Count>
HWY_NOINLINE void find_grades(ColumnFinder find, std::array<const uint32_t*, 2> keys, size_t n,
                              std::array<uint32_t*, 2> pairs) {
  for (size_t first = 0; first < n; first += Across) {
    const uint32_t* column = find(keys[0][first] >> 8);
    __builtin_prefetch(column + size_t{2} * (keys[0][first] & 0xFF));
    __builtin_prefetch(column + size_t{2} * (keys[Count - 1][first + Across - 1] & 0xFF));
  }
  for (size_t first = 0; first < n; first += Across) {
    const uint32_t* column = find(keys[0][first] >> 8);
    for (size_t row = 0; row < Count; ++row) {
      for (size_t x = first; x < first + Across; ++x)
        copy_pair(column + size_t{2} * (keys[row][x] & 0xFF), pairs[row] + 2 * x);
    }
  }
}

constexpr int kBlendRun = 512;

// These loops are short for the same reason as those of add_light().
void blend_row(GradeBlend blend, uint32_t* pairs, int n, uint32_t* keys) {
  HWY_ALIGN std::array<std::array<float, kBlendRun>, 3> values;
  const Row own{values[0].data(), values[1].data(), values[2].data()};
  for (int x = 0; x < n; x += kLanes) {
    Ints first;
    Ints second;
    hn::LoadInterleaved2(kInt, as_ints(pairs) + ptrdiff_t{2} * x, first, second);
    const auto channel = [&](int c) {
      const auto field = [&](Ints word) {
        return hn::ConvertTo(kFloat, hn::And(hn::ShiftRightSame(word, 11 * c), all(static_cast<int>(kGradePeaks[c]))));
      };
      return hn::MulAdd(field(first), all((1 - blend.share) / kGradePeaks[c]),
                        field(second) * all(blend.share / kGradePeaks[c]));
    };
    store({channel(0), channel(1), channel(2)}, own, x);
  }
  for (int c = 0; c < 3 && blend.brightens; ++c) {
    for (int x = 0; x < n; x += kLanes) store(quick_brighten(load(own[c] + x)), own[c] + x);
  }
  for (int x = 0; x < n && blend.keeps_excess; x += kLanes)
    store(with_excess(load(own, x), transform(blend.to_rgb, codes_of(load(as_ints(keys) + x))), all(1.0F)), own, x);
  for (int x = 0; x < n; x += kLanes) store(entry_of(transform(blend.to_codes, load(own, x))), as_ints(keys) + x);
}

void blend_grades(Columns& table, const GradeBlend& blend, bool shared, int count, int n, WordRows& spare) {
  const auto find = std::array{find_grades<1, 1>, find_grades<2, 1>, find_grades<2, 2>}[shared ? count : 0];
  for (int first = 0; first < n; first += kBlendRun) {
    HWY_ALIGN std::array<std::array<uint32_t, size_t{2} * kBlendRun>, 2> pairs;
    const int length = std::min(kBlendRun, n - first);
    find(ColumnFinder(table), {spare[0] + first, spare[1] + first}, length, {pairs[0].data(), pairs[1].data()});
    for (int row = 0; row < count; ++row) blend_row(blend, pairs[row].data(), length, spare[row] + first);
  }
}

template <size_t Step>
void write_firsts(Words entries, size_t n, uint8_t* HWY_RESTRICT to) {
  for (size_t i = 0; i < n; ++i) to[i * Step] = entries[i];
}

void write_entries(uint32_t* upper, uint32_t* lower, const FrameView& frame, int y) {
  constexpr size_t kRun = 64;
  const size_t width = frame.format.size.width;
  const auto write = std::array{write_firsts<1>, write_firsts<2>, write_firsts<3>,
                                write_firsts<4>}[frame.format.layout->component[0].step - 1];
  write(upper, width, frame.row(0, y));
  if (lower != upper) write(lower, width, frame.row(0, y + 1));
  if (frame.format.layout->chroma_x == 0) {
    for (size_t x = 0; x < width; ++x) upper[x] = (upper[x] >> 8) * 4;
    return write_chroma(upper, frame, y);
  }
  upper[width] = upper[width - 1];
  lower[width] = lower[width - 1];
  for (size_t first = 0; 2 * first < width; first += kRun / 2) {
    std::array<uint32_t, kRun / 2> sums;
    for (size_t i = 0, x = 2 * first; i < sums.size(); ++i, x += 2)
      sums[i] = (upper[x] >> 8) + (upper[x + 1] >> 8) + (lower[x] >> 8) + (lower[x + 1] >> 8);
    std::copy(sums.begin(), sums.end(), upper + first);
  }
  write_chroma(upper, frame, y);
}

void make_entries(const Row& codes, int n, uint32_t* entries) {
  for (int x = 0; x < n; x += kLanes) store(entry_of(load(codes, x)), as_ints(entries) + x);
}

}  // namespace

const CodeKernels* code_set() {
  static constexpr CodeKernels kSet{map_rows,    read_keys,    add_light,    make_entries,
                                    make_grades, blend_grades, write_entries};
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
