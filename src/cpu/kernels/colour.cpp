#include "cpu/kernels/colour.h"

#include <cstring>

#include "color/transfer.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/kernels/colour.cpp"
#include <hwy/foreach_target.h>

#include "cpu/kernels/srgb.h"

HWY_BEFORE_NAMESPACE();
namespace smashpost::cpu::HWY_NAMESPACE {
namespace {

void affine(const Row& from, Affine matrix, int n, const Row& to) {
  for (int x = 0; x < n; x += kLanes) store(transform(matrix, load(from, x)), to, x);
}

void clipped_affine(const Row& from, Affine matrix, int n, const Row& to) {
  for (int x = 0; x < n; x += kLanes) store(limit(transform(matrix, load(from, x)), 1), to, x);
}

void clip(const Row& from, float peak, int n, const Row& to) {
  for (int x = 0; x < n; x += kLanes) store(limit(load(from, x), peak), to, x);
}

HWY_INLINE Floats between_entries(const float* entries, Ints index, Floats fraction) {
  return lerp(hn::GatherIndex(kFloat, entries, index), hn::GatherIndex(kFloat, entries + 1, index), fraction);
}

/// Plain loads cost less than the lanes of a gather.
void nearest_entries(float* samples, const float* entries, const CurveTable& table, int n) {
  const Floats origin = all(table.origin);
  const int shift = table.fraction_bits;
  const Ints first = hn::BitCast(kInt, origin) - all(1 << (shift - 1));
  constexpr int kRun = 64;
  std::array<int32_t, kRun> index;
  for (float* run = samples; run < samples + n; run += kRun) {
    for (int i = 0; i < kRun; i += kLanes)
      store(hn::ShiftRightSame(hn::BitCast(kInt, limit(load(run + i), kMaxLight) + origin) - first, shift), &index[i]);
    fetch<kRun>(entries, index.data(), run);
  }
}

void curve(const Row& row, const CurveTable& table, int n) {
  if (!table.interpolates) {
    for (int c = 0; c < 3; ++c) nearest_entries(row[c], table.entries(c), table, n);
    return;
  }
  const Floats origin = all(table.origin);
  const int shift = table.fraction_bits;
  const Floats unit = all(1.0F / static_cast<float>(1 << shift));
  for (int c = 0; c < 3; ++c) {
    const float* entries = table.entries(c);
    float* samples = row[c];
    // One plain load of both entries costs far less than two lanes of a gather.
    constexpr int kRun = 64;
    std::array<int32_t, kRun> first;
    std::array<float, size_t{2} * kRun> pairs;
    for (float* run = samples; run < samples + n; run += kRun) {
      for (int i = 0; i < kRun; i += kLanes) {
        const Ints bits = hn::BitCast(kInt, limit(load(run + i), kMaxLight) + origin) - hn::BitCast(kInt, origin);
        store(hn::ShiftRightSame(bits, shift), &first[i]);
        store(hn::ConvertTo(kFloat, hn::And(bits, all((1 << shift) - 1))) * unit, run + i);
      }
      for (size_t i = 0; i < kRun; ++i) std::memcpy(&pairs[2 * i], entries + first[i], 2 * sizeof(float));
      for (size_t i = 0; i < kRun; i += kLanes) {
        Floats low;
        Floats high;
        hn::LoadInterleaved2(kFloat, &pairs[2 * i], low, high);
        store(lerp(low, high, load(run + i)), run + i);
      }
    }
  }
}

void decode_quickly(const Row& row, int n) {
  for (float* samples : row) {
    for (int x = 0; x < n; x += kLanes) store(quick_decode(load(samples + x)), samples + x);
  }
}

/// The cell of a table of `size` entries that holds a position, and how far into it the position is.
struct Cell {
  Ints first;
  Floats fraction;
};

HWY_INLINE Cell cell_at(Floats position, int size) {
  const Floats inside = limit(position, static_cast<float>(size - 1));
  const Ints first = hn::Min(hn::ConvertTo(kInt, inside), all(size - 2));
  return {first, inside - hn::ConvertTo(kFloat, first)};
}

void shaper(const Row& row, const ShaperTable& table, int n) {
  affine(row, table.to_entries, n, row);
  for (int c = 0; c < 3; ++c) {
    for (int x = 0; x < n; x += kLanes) {
      const Cell cell = cell_at(load(row[c] + x), table.size);
      store(between_entries(table.channels[c].data(), cell.first, cell.fraction), row[c] + x);
    }
  }
}

/// The way through a cube's cell, from its near corner to its far one, along the tetrahedron that holds a position.
struct Tetrahedron {
  Ints second;     ///< How far the second corner's index is from the near one's.
  Ints third;      ///< And the third's.
  Pixels weights;  ///< Of the three steps.
};

/// `f` is the position in the cell. Indexes step by 1 along red, and by `green` and `blue` along the others.
HWY_INLINE Tetrahedron tetrahedron_at(const Pixels& f, int green, int blue) {
  const Floats high = largest(f);
  const Floats low = hn::Min(f.r, hn::Min(f.g, f.b));
  const auto step_along = [&](Floats fraction) {
    const Ints not_red = hn::IfThenElse(hn::RebindMask(kInt, f.g == fraction), all(green), all(blue));
    return hn::IfThenElse(hn::RebindMask(kInt, f.r == fraction), all(1), not_red);
  };
  return {step_along(high), all(1 + green + blue) - step_along(low), {high, f.r + f.g + f.b - high - low, low}};
}

/// Cells and weights for a run of pixels. They are worked out in vectors; the nodes are then blended a pixel at a
/// time, since 4 or 8 whole-node loads are several times faster than 12 or 24 gathers.
struct CubeRun {
  static constexpr int kPixels = 64;
  std::array<std::array<int32_t, kPixels>, 3> corner;
  std::array<std::array<float, kPixels>, 3> weight;
  std::array<CubeTable::Node, kPixels> result;
};

void locate(const Row& row, int start, const CubeTable& table, bool tetrahedral, CubeRun& run) {
  const int size = table.size;
  const Affine to_nodes = table.to_nodes;
  for (int i = 0; i < CubeRun::kPixels; i += kLanes) {
    const Pixels position = transform(to_nodes, load(row, start + i));
    const Cell r = cell_at(position.r, size);
    const Cell g = cell_at(position.g, size);
    const Cell b = cell_at(position.b, size);
    const Ints base = (b.first * all(size) + g.first) * all(size) + r.first;
    store(base, &run.corner[0][i]);
    Pixels weights{r.fraction, g.fraction, b.fraction};
    if (tetrahedral) {
      const Tetrahedron way = tetrahedron_at(weights, size, size * size);
      store(base + way.second, &run.corner[1][i]);
      store(base + way.third, &run.corner[2][i]);
      weights = way.weights;
    }
    store(weights, {run.weight[0].data(), run.weight[1].data(), run.weight[2].data()}, i);
  }
}

void blend_trilinear(const CubeTable& table, CubeRun& run) {
  // A node and the next one along red are one load.
  using Pair = float __attribute__((vector_size(32), aligned(16), may_alias));
  const ptrdiff_t green = table.size;
  const ptrdiff_t blue = green * green;
  const CubeTable::Node* nodes = table.nodes.data();
  for (int i = 0; i < CubeRun::kPixels; ++i) {
    const auto* node = nodes + run.corner[0][i];
    const auto pair = [&](ptrdiff_t at) -> const Pair& { return *reinterpret_cast<const Pair*>(node + at); };
    const Pair near = pair(0) + (pair(green) - pair(0)) * run.weight[1][i];
    const Pair far = pair(blue) + (pair(blue + green) - pair(blue)) * run.weight[1][i];
    const Pair both = near + (far - near) * run.weight[2][i];
    const CubeTable::Node first{both[0], both[1], both[2], both[3]};
    const CubeTable::Node second{both[4], both[5], both[6], both[7]};
    run.result[i] = first + (second - first) * run.weight[0][i];
  }
}

void blend_tetrahedral(const CubeTable& table, CubeRun& run) {
  const int diagonal = 1 + table.size + table.size * table.size;
  const CubeTable::Node* nodes = table.nodes.data();
  for (int i = 0; i < CubeRun::kPixels; ++i) {
    const CubeTable::Node near = nodes[run.corner[0][i]];
    const CubeTable::Node second = nodes[run.corner[1][i]];
    const CubeTable::Node third = nodes[run.corner[2][i]];
    const CubeTable::Node far = nodes[run.corner[0][i] + diagonal];
    run.result[i] = near + (second - near) * run.weight[0][i] + (third - second) * run.weight[1][i] +
                    (far - third) * run.weight[2][i];
  }
}

void cube(const Row& row, const CubeTable& table, Interpolation interpolation, int n) {
  const bool tetrahedral = interpolation == Interpolation::kTetrahedral;
  CubeRun run;
  for (int start = 0; start < n; start += CubeRun::kPixels) {
    locate(row, start, table, tetrahedral, run);
    tetrahedral ? blend_tetrahedral(table, run) : blend_trilinear(table, run);
    for (int i = 0; i < CubeRun::kPixels; i += kLanes) {
      Pixels p;
      Floats unused;
      hn::LoadInterleaved4(kFloat, reinterpret_cast<const float*>(&run.result[i]), p.r, p.g, p.b, unused);
      store(p, row, start + i);
    }
  }
}

void to_codes(const Row* source, Affine matrix, int n, const Row& row) {
  for (int x = 0; x < n; x += kLanes) {
    Pixels p = limit(load(row, x), 1);
    if (source != nullptr) p = with_excess(p, load(*source, x), all(1.0F));
    store(transform(matrix, p), row, x);
  }
}

float peak(const Row& row, int first, int end) {
  Floats most = all(0.0F);
  int x = first;
  for (; x + kLanes <= end; x += kLanes) most = hn::Max(most, largest(load(row, x)));
  return highest(hn::Max(most, hn::IfThenElseZero(hn::FirstN(kFloat, end - x), largest(load(row, x)))));
}

void fade_masked(const Row& from, const uint8_t* HWY_RESTRICT mask, int n, const Row& to) {
  for (int c = 0; c < 3; ++c) {
    const float* HWY_RESTRICT source = from[c];
    float* HWY_RESTRICT target = to[c];
    for (int x = 0; x < n; ++x) target[x] = source[x] * (static_cast<float>(255 - mask[x]) / 255);
  }
}

}  // namespace

const ColourKernels* colour_set() {
  static constexpr ColourKernels kSet{affine, clipped_affine, clip,     curve, decode_quickly,
                                      shaper, cube,           to_codes, peak,  fade_masked};
  return &kSet;
}

}  // namespace smashpost::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace smashpost::cpu {

HWY_EXPORT(colour_set);
const ColourKernels& colour_kernels() { return *HWY_DYNAMIC_DISPATCH(colour_set)(); }

}  // namespace smashpost::cpu
#endif
