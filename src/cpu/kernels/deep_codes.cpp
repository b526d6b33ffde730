#include "cpu/kernels/deep_codes.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/kernels/deep_codes.cpp"
#include <hwy/foreach_target.h>

#include "cpu/kernels/simd.h"

HWY_BEFORE_NAMESPACE();
namespace smashpost::cpu::HWY_NAMESPACE {
namespace {

using Deep = const uint16_t* HWY_RESTRICT;

constexpr int kFieldBits = 21;

void make_deep_column(const Row& codes, uint32_t* column) {
  for (ptrdiff_t i = 0; i < kDeepEntries; ++i) {
    uint64_t entry = 0;
    for (int c = 0; c < 3; ++c) {
      const float code = std::clamp(codes[c][i], -8.0F, 1032.0F);
      entry |= static_cast<uint64_t>(static_cast<int>((code - kDeepFloor) * 16 + 0.5F)) << (kFieldBits * c);
    }
    std::memcpy(column + 2 * i, &entry, sizeof(entry));
  }
}

template <size_t Step>
void read_deep(Deep from, int shift, size_t n, uint16_t* HWY_RESTRICT to) {
  for (size_t i = 0; i < n; ++i) to[i] = std::min<uint16_t>(from[i * Step] >> shift, 1023);
  to[n] = to[n - 1];
}

/// `from` holds codes above kDeepFloor.
template <size_t Step>
void write_deep(Deep from, int shift, size_t n, uint16_t* HWY_RESTRICT to) {
  for (size_t i = 0; i < n; ++i)
    to[i * Step] = std::min<int16_t>(std::max<int16_t>(static_cast<int16_t>(from[i] + kDeepFloor), 0), 1023) << shift;
}

/// In place. `Across` is the pixels of a block in each row.
template <size_t Across>
HWY_NOINLINE void map_deep(ColumnFinder find, size_t n, uint16_t* upper, uint16_t* lower, uint16_t* u, uint16_t* v) {
  const auto entry = [](const uint32_t* column, size_t node) {
    uint64_t fields = 0;
    std::memcpy(&fields, column + 2 * node, sizeof(fields));
    return fields;
  };
  constexpr uint64_t kHalves = 32 * (1 | 1 << kFieldBits | uint64_t{1} << 2 * kFieldBits);
  constexpr int kSumShift = Across == 2 ? 8 : 6;
  for (size_t i = 0; i < n; ++i) {
    const uint32_t key = u[i] / 4 + v[i] / 4 * kDeepEntries;
    const uint32_t* column = find(key);
    const size_t node = upper[Across * i] / 4;
    const uint64_t first = entry(column, node);
    const uint64_t rise = entry(column, node + 1) - first;
    const uint64_t across = (entry(find(key + 1), node) - first) * (u[i] % 4) +
                            (entry(find(key + kDeepEntries), node) - first) * (v[i] % 4) + kHalves;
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
    (layout.component[c].step == 1 ? read_deep<1> : read_deep<2>)(reinterpret_cast<const uint16_t*>(from.row(c, row)),
                                                                  layout.shift, count, own);
  });
  (layout.chroma_x > 0 ? map_deep<2> : map_deep<1>)(ColumnFinder(table), n, codes(0), codes(1), codes(2), codes(3));
  for_each_row([&](int c, int row, int count, const uint16_t* own) {
    const Layout& result = *to.format.layout;
    (result.component[c].step == 1 ? write_deep<1> : write_deep<2>)(own, result.shift, count,
                                                                    reinterpret_cast<uint16_t*>(to.row(c, row)));
  });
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
