#include <utility>

#include "effects/sampling/motion_field.h"
#include "effects/taa/model.h"
#include "effects/taa/planes.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "effects/taa/cpu.cpp"
#include <hwy/foreach_target.h>

#include "cpu/kernels/simd.h"

HWY_BEFORE_NAMESPACE();
namespace smashpost::effects::taa::HWY_NAMESPACE {
using namespace smashpost::HWY_NAMESPACE;
namespace {

HWY_INLINE Floats magnitude(Floats v) { return hn::Abs(v); }
HWY_INLINE Floats lesser(Floats a, Floats b) { return hn::Min(a, b); }
HWY_INLINE Floats larger(Floats a, Floats b) { return hn::Max(a, b); }
#undef SMASHPOST_TAA_INLINE
#define SMASHPOST_TAA_INLINE HWY_INLINE
#include "effects/taa/terms.h"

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

HWY_NOINLINE void warp_apart(Planes& from, const Places& at, int height, Planes& to, int x, int y) {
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
void warp_row(Planes& from, const Row& offsets, Size size, int y, Planes& to) {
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

/// Three rows of a plane, at a column.
struct Window {
  HWY_INLINE Floats operator()(int dx, int dy) const { return load(rows[1 + dy] + x + dx); }

  std::array<const float*, 3> rows;
  int x;
};

void trust_row(Planes& own, int width, int y, Planes& warped) {
  for (int x = 0; x < width; x += kLanes) {
    const auto near = [&](int c) { return Window{{own[c][y - 1], own[c][y], own[c][y + 1]}, x}; };
    const std::array windows{near(0), near(1), near(2)};
    const std::array colour{load(warped[0][y] + x), load(warped[1][y] + x), load(warped[2][y] + x)};
    const Floats kept = trust(windows, colour);
    for (int c = 0; c < 3; ++c)
      store(hn::MulAdd(colour[c] - windows[c](0, 0), kept, windows[c](0, 0)), warped[c][y] + x);
  }
}

/// One row of one channel of the four pictures.
class TermRows {
 public:
  /// The frame, its SMAA, and the frames before and after.
  TermRows(const std::array<Plane*, 4>& planes, int y) {
    for (size_t i = 0; i < planes.size(); ++i) rows_[i] = {(*planes[i])[y - 1], (*planes[i])[y], (*planes[i])[y + 1]};
  }
  [[nodiscard]] HWY_INLINE Terms<Floats> at(int x) const {
    return {Window{rows_[0], x}, load(rows_[1][1] + x), Window{rows_[2], x}, Window{rows_[3], x}};
  }

 private:
  std::array<std::array<const float*, 3>, 4> rows_{};
};

/// `outputs = inputs * weights + outputs`, for kRun blocks. Each weight is loaded once for two vectors.
constexpr int kRun = 2 * kLanes;
template <int Inputs, int Outputs, int Group, bool Clamps>
HWY_INLINE void run_layer(const float* inputs, const float* weights, const float* biases, ptrdiff_t bias_pitch,
                          float* outputs) {
  for (int first = 0; first < Outputs; first += Group) {
    std::array<std::array<Floats, 2>, Group> sums;
    for (int o = 0; o < Group; ++o) {
      for (int half = 0; half < 2; ++half)
        sums[o][half] =
            bias_pitch == 0 ? all(biases[first + o]) : load(biases + (first + o) * bias_pitch + half * kLanes);
    }
    for (int i = 0; i < Inputs; ++i) {
      const std::array values{load(inputs + i * kRun), load(inputs + i * kRun + kLanes)};
      for (int o = 0; o < Group; ++o) {
        const Floats weight = all(weights[i * Outputs + first + o]);
        for (int half = 0; half < 2; ++half) sums[o][half] = hn::MulAdd(values[half], weight, sums[o][half]);
      }
    }
    for (int o = 0; o < Group; ++o) {
      for (int half = 0; half < 2; ++half)
        store(Clamps ? hn::Max(sums[o][half], all(0.0F)) : sums[o][half], outputs + (first + o) * kRun + half * kLanes);
    }
  }
}

class PlaneCore final : public Core {
 public:
  PlaneCore(const Setup& setup, int planes, Read read)
      : size_(setup.step.input),
        blocks_(tiles_over(size_, 2)),
        luma_alone_(changes_luma_alone(setup.plan)),
        luma_weights_(luma_weights(setup.plan)),
        read_(std::move(read)),
        frames_(3, Held{Planes(planes, Plane(size_))}),
        smoothed_(planes, Plane(size_)),
        warped_(2, smoothed_),
        lumas_(planes == 1 ? 0 : 4, Plane(size_)),
        levels_({padded(blocks_.width), blocks_.height * kMeasures}),
        motion_(2, MotionRows(size_, setup.workers)),
        scratch_(setup.workers, Scratch(size_.width)) {}

  Planes& smoothed() override { return smoothed_; }

  void survey(const FrameJob& job, Workers& workers) override {
    for (Held& held : frames_) held.wanted = held.index == job.index || is_neighbour(job, held.index);
    pictures_ = {&planes_of(job.input, job.index, workers), &smoothed_};
    for (int side = 0; side < 2; ++side) {
      if (job.neighbours[side].empty()) continue;
      const Neighbour* neighbour = job.neighbours[side].data();
      Planes& from = planes_of(neighbour->picture, neighbour->index, workers);
      motion_[side].start(*neighbour->field);
      workers.for_rows(size_.height, [&](int y, int worker) {
        const Row offsets = scratch_[worker].offsets[0];
        motion_[side].read(y, worker, offsets);
        warp_row(from, offsets, size_, y, warped_[side]);
        if (!luma_alone_) trust_row(*pictures_[0], size_.width, y, warped_[side]);
        for (Plane& plane : warped_[side]) plane.repeat_ends(y);
      });
      pictures_[2 + side] = &warped_[side];
    }
    for (int side = 2; side < 4; ++side) {
      if (pictures_[side] == nullptr)
        pictures_[side] = pictures_[5 - side] != nullptr ? pictures_[5 - side] : pictures_[0];
    }
    if (!lumas_.empty()) workers.for_rows(size_.height, [&](int y, int /*worker*/) { find_lumas(y); });
    Image<Measures> tiles(tiles_over(blocks_, kTile));
    workers.for_rows(
        tiles.height, [&](int y, int worker) { measure_tiles(y, scratch_[worker], tiles.row(y)); },
        kStripRows / (2 * kTile));
    wider_.emplace(tiles);
    for (Scratch& scratch : scratch_) scratch.biases_of = scratch.weights_of = -1;
  }

  int changes(int y, int worker, const Row& row) override {
    Scratch& scratch = scratch_[worker];
    if (std::exchange(scratch.biases_of, y / 2 / kTile) != y / 2 / kTile && wider_)
      find_biases(*wider_, y / 2 / kTile, scratch);
    if (std::exchange(scratch.weights_of, y / 2) != y / 2) find_weights(y / 2, scratch);
    const int count = luma_alone_ ? 1 : 3;
    for (int c = 0; c < count; ++c) {
      const TermRows terms(luma_alone_ ? lumas() : channel(c), y);
      const float* weights = scratch.weights.row(0);
      const ptrdiff_t pitch = scratch.weights.width;
      float* result = row[c];
      for (int x = 0, n = size_.width; x < n; x += kLanes) {
        const auto candidates = terms.at(x).candidates();
        Floats sum = all(0.0F);
#pragma GCC unroll 9
        for (int i = 0; i < kCandidates; ++i) sum = hn::MulAdd(candidates[i], load(weights + i * pitch + x), sum);
        store(sum, result + x);
      }
    }
    return count;
  }

 private:
  /// A frame as planes, kept while it is this frame or a neighbour.
  struct Held {
    Planes planes;
    int64_t index = -1;
    bool wanted = false;
  };
  struct Scratch {
    explicit Scratch(int width)
        : offsets({width, 1}),
          sums({padded(width / 2 + 1), kMeasures}),
          biases({sums.width, kLayers[1]}),
          weights({2 * sums.width, kCandidates}) {}

    Rows offsets;
    Image<float> sums;     ///< Of each measure, down a row of tiles.
    Image<float> biases;   ///< What a row of tiles and the frame add to the first layer, for each block.
    Image<float> weights;  ///< Of a row of blocks, for each pixel.
    int biases_of = -1;
    int weights_of = -1;
  };

  static bool is_neighbour(const FrameJob& job, int64_t index) {
    return std::any_of(job.neighbours.begin(), job.neighbours.end(),
                       [&](const auto& one) { return !one.empty() && one.front().index == index; });
  }

  Planes& planes_of(const Frame& frame, int64_t index, Workers& workers) {
    auto held = std::find_if(frames_.begin(), frames_.end(), [&](const Held& one) { return one.index == index; });
    if (held != frames_.end()) return held->planes;
    held = std::find_if(frames_.begin(), frames_.end(), [](const Held& one) { return !one.wanted; });
    workers.for_rows(size_.height, [&](int y, int worker) {
      read_(frame, y, worker, held->planes);
      for (Plane& plane : held->planes) plane.repeat_ends(y);
    });
    held->index = index;
    held->wanted = true;
    return held->planes;
  }

  std::array<Plane*, 4> channel(int c) {
    return {&(*pictures_[0])[c], &(*pictures_[1])[c], &(*pictures_[2])[c], &(*pictures_[3])[c]};
  }
  std::array<Plane*, 4> lumas() {
    return lumas_.empty() ? channel(0) : std::array{lumas_.data(), &lumas_[1], &lumas_[2], &lumas_[3]};
  }

  void find_lumas(int y) {
    for (size_t i = 0; i < lumas_.size(); ++i) {
      const Row colour{(*pictures_[i])[0][y], (*pictures_[i])[1][y], (*pictures_[i])[2][y]};
      float* luma = lumas_[i][y];
      for (int x = 0; x < size_.width; x += kLanes) store(weigh(luma_weights_, 0, load(colour, x)), luma + x);
      lumas_[i].repeat_ends(y);
    }
  }

  void measure_tiles(int tile_row, Scratch& scratch, Measures* tiles) {
    std::fill(scratch.sums.pixels.begin(), scratch.sums.pixels.end(), 0.0F);
    for (int k = 0; k < kTile; ++k) measure_blocks(std::min(tile_row * kTile + k, blocks_.height - 1), scratch);
    for (int i = 0; i < kMeasures; ++i) {
      float* sums = scratch.sums.row(i);
      std::fill_n(sums + blocks_.width, kTile, sums[blocks_.width - 1]);
      for (int x = 0; x < blocks_.width; x += kTile)
        tiles[x / kTile][i] = (sums[x] + sums[x + 1] + sums[x + 2] + sums[x + 3]) / (kTile * kTile);
    }
  }

  void measure_blocks(int y, Scratch& scratch) {
    constexpr int kPixels = 64;
    const std::array rows{TermRows(lumas(), 2 * y), TermRows(lumas(), std::min(2 * y + 1, size_.height - 1))};
    for (int first = 0; first < size_.width; first += kPixels) {
      std::array<std::array<float, kPixels>, kMeasures> columns;
      for (int line = 0; line < 2; ++line) {
        for (int x = 0; x < kPixels; x += kLanes) {
          const auto measures = rows[line].at(first + x).measures();
#pragma GCC unroll 12
          for (int i = 0; i < kMeasures; ++i)
            store(line == 0 ? hn::Abs(measures[i]) : hn::Abs(measures[i]) + load(&columns[i][x]), &columns[i][x]);
        }
      }
      for (int i = 0; i < kMeasures; ++i) {
        if (const int inside = size_.width - first; inside < kPixels) columns[i][inside] = columns[i][inside - 1];
        float* sums = scratch.sums.row(i) + first / 2;
        float* levels = levels_.row(y * kMeasures + i) + first / 2;
        for (int x = 0; x < kPixels / 2; x += kLanes) {
          Floats even;
          Floats odd;
          hn::LoadInterleaved2(kFloat, &columns[i][2 * x], even, odd);
          const Floats mean = (even + odd) * all(0.25F);
          store(load(sums + x) + mean, sums + x);
          store(hn::MulSub(hn::ConvertTo(kFloat, hn::BitCast(kInt, mean + all(0.5F))), all(0x1p-24F), all(64.5F)),
                levels + x);
        }
      }
    }
  }

  /// The first layer is linear, so the part of it that a tile's blocks share is worked out once.
  static void find_biases(const Surroundings& wider, int tile_row, Scratch& scratch) {
    constexpr int kHidden = kLayers[1];
    const float* weights = weights_of(0);
    const auto add = [&](std::array<float, kHidden> sums, const Measures& levels, int first) {
      for (int i = 0; i < kMeasures; ++i) {
        for (int o = 0; o < kHidden; ++o) sums[o] += levels[i] * weights[(first + i) * kHidden + o];
      }
      return sums;
    };
    std::array<float, kHidden> shared{};
    std::copy_n(weights + kLayers[0] * kHidden, kHidden, shared.begin());
    shared = add(shared, wider.frame, 2 * kMeasures);
    for (int x = 0; x < wider.areas.width; ++x) {
      const std::array<float, kHidden> sums = add(shared, wider.areas.at(x, tile_row), kMeasures);
      for (int o = 0; o < kHidden; ++o) std::fill_n(scratch.biases.row(o) + x * kTile, kTile, sums[o]);
    }
  }

  HWY_NOINLINE void find_weights(int y, Scratch& scratch) const {
    const std::array weights{weights_of(0), weights_of(1), weights_of(2)};
    for (int x = 0; x < blocks_.width; x += kRun) {
      HWY_ALIGN std::array<float, size_t{kLayers[1]} * kRun> first;
      HWY_ALIGN std::array<float, size_t{kLayers[1]} * kRun> second;
      for (int i = 0; i < kMeasures; ++i) std::copy_n(levels_.row(y * kMeasures + i) + x, kRun, &first[i * kRun]);
      run_layer<kMeasures, kLayers[1], 4, true>(first.data(), weights[0], scratch.biases.row(0) + x,
                                                scratch.biases.width, second.data());
      run_layer<kLayers[1], kLayers[2], 4, true>(second.data(), weights[1], weights[1] + kLayers[1] * kLayers[2], 0,
                                                 first.data());
      run_layer<kLayers[2], kCandidates, 3, false>(first.data(), weights[2], weights[2] + kLayers[2] * kCandidates, 0,
                                                   second.data());
      for (int i = 0; i < kCandidates; ++i) {
        for (int half = 0; half < kRun; half += kLanes) {
          const Floats weight = load(&second[i * kRun + half]);
          hn::StoreInterleaved2(weight, weight, kFloat, scratch.weights.row(i) + 2 * (x + half));
        }
      }
    }
  }

  Size size_;
  Size blocks_;
  bool luma_alone_;
  Rgb luma_weights_;
  Read read_;
  std::vector<Held> frames_;
  Planes smoothed_;
  std::vector<Planes> warped_;
  std::array<Planes*, 4> pictures_{};  ///< As TermRows takes them.
  Planes lumas_;                       ///< Of those, where they have colour.
  Image<float> levels_;                ///< For each row of blocks, a row for each measure.
  std::optional<Surroundings> wider_;
  std::vector<MotionRows> motion_;
  std::vector<Scratch> scratch_;
};

}  // namespace

std::unique_ptr<Core> taa_core(const Setup& setup, int planes, const Core::Read& read) {
  return std::make_unique<PlaneCore>(setup, planes, read);
}

}  // namespace smashpost::effects::taa::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace smashpost::effects::taa {

HWY_EXPORT(taa_core);

std::unique_ptr<Core> make_core(const cpu::Setup& setup, int planes, const Core::Read& read) {
  return HWY_DYNAMIC_DISPATCH(taa_core)(setup, planes, read);
}

}  // namespace smashpost::effects::taa
#endif
