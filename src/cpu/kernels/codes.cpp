#include "cpu/kernels/codes.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/kernels/codes.cpp"
#include <hwy/foreach_target.h>

#include "cpu/kernels/simd.h"

// The look-ups are scalar: a plain load costs less than a lane of a gather. The loops around them are left to the
// compiler, which vectorises each for its target.

HWY_BEFORE_NAMESPACE();
namespace smashpost::cpu::HWY_NAMESPACE {
namespace {

using Bytes = const uint8_t* HWY_RESTRICT;
using Deep = const uint16_t* HWY_RESTRICT;
using Words = const uint32_t* HWY_RESTRICT;

/// A table's pointers, copied so that they stay in registers.
struct Finder {
  explicit Finder(Columns& columns) : table(columns), starts(columns.starts), words(columns.words) {}

  HWY_INLINE const uint32_t* operator()(uint32_t key) const {
    uint32_t start = starts[key].load(std::memory_order_acquire);
    if (HWY_UNLIKELY(start == 0)) start = table.bake(static_cast<int>(key));
    return words + start;
  }

  Columns& table;
  const std::atomic<uint32_t>* starts;
  const uint32_t* words;
};

template <size_t Step>
void read_keys(Bytes second, Bytes third, size_t n, uint32_t* HWY_RESTRICT keys) {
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

void write_chroma(const uint32_t* sums, const Frame& frame, int y) {
  const Layout& layout = *frame.format.layout;
  std::array{write_sums<1>, write_sums<2>, write_sums<3>, write_sums<4>}[layout.component[1].step - 1](
      sums, frame.format.component_size(1).width, frame.row(1, y >> layout.chroma_y),
      frame.row(2, y >> layout.chroma_y));
}

/// Each of `words` comes as a key, and leaves as a sum.
HWY_NOINLINE void map_blocks(Finder find, const uint8_t* upper, const uint8_t* lower, size_t width, uint32_t* words,
                             uint8_t* upper_result, uint8_t* lower_result) {
  const auto block = [&](size_t i, size_t right) {
    const uint32_t* column = find(words[i]);
    const uint32_t a = column[upper[2 * i]];
    const uint32_t b = column[upper[right]];
    const uint32_t c = column[lower[2 * i]];
    const uint32_t d = column[lower[right]];
    upper_result[2 * i] = a;
    upper_result[right] = b;
    lower_result[2 * i] = c;
    lower_result[right] = d;
    words[i] = (a >> 8) + (b >> 8) + (c >> 8) + (d >> 8);
  };
  for (size_t i = 0; i < width / 2; ++i) block(i, 2 * i + 1);
  if (width % 2 == 1) block(width / 2, width - 1);
}

HWY_NOINLINE void map_pixels(Finder find, const uint8_t* first, size_t step, size_t width, uint32_t* words,
                             uint8_t* result, size_t result_step) {
  for (size_t i = 0; i < width; ++i, first += step, result += result_step) {
    const uint32_t entry = find(words[i])[*first];
    *result = entry;
    words[i] = (entry >> 8) * 4;
  }
}

void map_rows(Columns& table, const Frame& from, const Frame& to, int y, WordRows& spare) {
  const Layout& layout = *from.format.layout;
  const Size size = from.format.size;
  uint32_t* words = spare[0];
  std::array{read_keys<1>, read_keys<2>, read_keys<3>, read_keys<4>}[layout.component[1].step - 1](
      from.row(1, y >> layout.chroma_y), from.row(2, y >> layout.chroma_y), from.format.component_size(1).width, words);
  if (layout.chroma_x == 0) {
    map_pixels(Finder(table), from.row(0, y), layout.component[0].step, size.width, words, to.row(0, y),
               to.format.layout->component[0].step);
  } else {
    const int below = std::min(y + layout.chroma_y, size.height - 1);
    map_blocks(Finder(table), from.row(0, y), from.row(0, below), size.width, words, to.row(0, y), to.row(0, below));
  }
  write_chroma(words, to, y);
}

void look_up(Columns& table, const Row& row, Affine to_codes, int n, uint32_t* entries) {
  for (int x = 0; x < n; x += kLanes) {
    const Pixels codes = limit(transform(to_codes, load(row, x)), 255);
    const Ints key = hn::Or(hn::ShiftLeft<8>(hn::NearestInt(codes.g)), hn::ShiftLeft<16>(hn::NearestInt(codes.b)));
    store(hn::Or(hn::NearestInt(codes.r), key), reinterpret_cast<int32_t*>(entries) + x);
  }
  const Finder find(table);
  for (int x = 0; x < n; ++x) entries[x] = find(entries[x] >> 8)[entries[x] & 0xFF];
}

void write_luma(Words entries, size_t n, uint8_t* HWY_RESTRICT luma) {
  for (size_t i = 0; i < n; ++i) luma[i] = entries[i];
}

void write_entries(uint32_t* upper, uint32_t* lower, const Frame& frame, int y) {
  constexpr size_t kRun = 64;
  const size_t width = frame.format.size.width;
  write_luma(upper, width, frame.row(0, y));
  if (lower != upper) write_luma(lower, width, frame.row(0, y + 1));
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

void make_column(const Row& codes, uint32_t* column) {
  for (int x = 0; x < kColumnEntries; x += kLanes) {
    const Pixels p = limit(load(codes, x), 255);
    const Ints others = hn::Or(hn::ShiftLeft<8>(hn::ConvertTo(kInt, p.g * all(4.0F))),
                               hn::ShiftLeft<20>(hn::ConvertTo(kInt, p.b * all(4.0F))));
    store(hn::Or(hn::NearestInt(p.r), others), reinterpret_cast<int32_t*>(column) + x);
  }
}

constexpr int kFieldBits = 21;

void make_deep_column(const Row& codes, int n, float peak, uint32_t* column) {
  for (ptrdiff_t i = 0; i < n; ++i) {
    uint64_t entry = 0;
    for (int c = 0; c < 3; ++c) {
      const float code = std::clamp(codes[c][i], -8.0F, peak + 9);
      entry |= static_cast<uint64_t>(static_cast<int>((code - kDeepFloor) * 16 + 0.5F)) << (kFieldBits * c);
    }
    std::memcpy(column + 2 * i, &entry, sizeof(entry));
  }
}

template <typename Sample>
constexpr int16_t kPeak = sizeof(Sample) == 1 ? 255 : 1023;

template <typename Sample, size_t Step>
void read_deep(const uint8_t* bytes, int shift, size_t n, uint16_t* HWY_RESTRICT to) {
  const Sample* HWY_RESTRICT from = reinterpret_cast<const Sample*>(bytes);
  for (size_t i = 0; i < n; ++i) to[i] = std::min<uint16_t>(from[i * Step] >> shift, kPeak<Sample>);
  to[n] = to[n - 1];
}

/// `from` holds codes above kDeepFloor.
template <typename Sample, size_t Step>
void write_deep(Deep from, int shift, size_t n, uint8_t* bytes) {
  Sample* HWY_RESTRICT to = reinterpret_cast<Sample*>(bytes);
  for (size_t i = 0; i < n; ++i)
    to[i * Step] = std::min<int16_t>(std::max<int16_t>(static_cast<int16_t>(from[i] + kDeepFloor), 0), kPeak<Sample>)
                   << shift;
}

/// The place of a component's kind among the forms of read_deep() and write_deep().
int form_of(const Layout& layout, int index) { return layout.component[index].step - 1 + (layout.depth > 8 ? 4 : 0); }
constexpr std::array kDeepReaders{read_deep<uint8_t, 1>, read_deep<uint8_t, 2>,  read_deep<uint8_t, 3>,
                                  read_deep<uint8_t, 4>, read_deep<uint16_t, 1>, read_deep<uint16_t, 2>};
constexpr std::array kDeepWriters{write_deep<uint8_t, 1>, write_deep<uint8_t, 2>,  write_deep<uint8_t, 3>,
                                  write_deep<uint8_t, 4>, write_deep<uint16_t, 1>, write_deep<uint16_t, 2>};

/// In place. `Across` is the pixels of a block in each row.
template <size_t Across>
HWY_NOINLINE void map_deep(Finder find, size_t n, uint16_t* upper, uint16_t* lower, uint16_t* u, uint16_t* v) {
  const auto entry = [](const uint32_t* column, size_t node) {
    uint64_t fields = 0;
    std::memcpy(&fields, column + 2 * node, sizeof(fields));
    return fields;
  };
  constexpr uint64_t kHalves = 32 * (1 | 1 << kFieldBits | uint64_t{1} << 2 * kFieldBits);
  const uint32_t entries = find.table.entries;
  constexpr int kSumShift = Across == 2 ? 8 : 6;
  for (size_t i = 0; i < n; ++i) {
    const uint32_t key = u[i] / 4 + v[i] / 4 * entries;
    const uint32_t* column = find(key);
    const size_t node = upper[Across * i] / 4;
    const uint64_t first = entry(column, node);
    const uint64_t rise = entry(column, node + 1) - first;
    const uint64_t across = (entry(find(key + 1), node) - first) * (u[i] % 4) +
                            (entry(find(key + entries), node) - first) * (v[i] % 4) + kHalves;
    const auto pixel = [&](uint16_t& luma) {
      const uint64_t result = entry(column, luma / 4) * 4 + rise * (luma % 4) + across;
      luma = static_cast<uint16_t>(result >> 6) & 0x7FFF;
      return result;
    };
    uint64_t sum = pixel(upper[Across * i]);
    if constexpr (Across == 2) sum += pixel(upper[2 * i + 1]) + pixel(lower[2 * i]) + pixel(lower[2 * i + 1]);
    u[i] = sum >> (kFieldBits + kSumShift) & 0x1FFF;
    v[i] = sum >> (2 * kFieldBits + kSumShift);
  }
}

void map_deep_rows(Columns& table, const Frame& from, const Frame& to, int y, WordRows& spare) {
  const Layout& layout = *from.format.layout;
  const Size size = from.format.size;
  const int n = from.format.component_size(1).width;
  const auto codes = [&](int row) { return reinterpret_cast<uint16_t*>(spare[row]); };
  const auto for_each_row = [&](auto work) {
    work(0, y, size.width, codes(0));
    if (layout.chroma_x > 0) work(0, std::min(y + layout.chroma_y, size.height - 1), size.width, codes(1));
    for (int c = 1; c < 3; ++c) work(c, y >> layout.chroma_y, n, codes(1 + c));
  };
  for_each_row([&](int c, int row, int count, uint16_t* own) {
    kDeepReaders[form_of(layout, c)](from.row(c, row), layout.shift, count, own);
  });
  (layout.chroma_x > 0 ? map_deep<2> : map_deep<1>)(Finder(table), n, codes(0), codes(1), codes(2), codes(3));
  for_each_row([&](int c, int row, int count, const uint16_t* own) {
    const Layout& result = *to.format.layout;
    kDeepWriters[form_of(result, c)](own, result.shift, count, to.row(c, row));
  });
}

}  // namespace

const CodeKernels* code_set() {
  static constexpr CodeKernels kSet{map_rows, map_deep_rows, look_up, write_entries, make_column, make_deep_column};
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
