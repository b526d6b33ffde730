// The inputs of TAA's network on the CPU, and its results. Highway compiles this once for every instruction set.
#if defined(SMASHPOST_EFFECTS_TAA_BLOCK_WEIGHTS_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SMASHPOST_EFFECTS_TAA_BLOCK_WEIGHTS_H
#undef SMASHPOST_EFFECTS_TAA_BLOCK_WEIGHTS_H
#else
#define SMASHPOST_EFFECTS_TAA_BLOCK_WEIGHTS_H
#endif

#include <utility>

#include "effects/taa/term_rows.h"
#include "net/point_layer.h"

HWY_BEFORE_NAMESPACE();
namespace smashpost::effects::taa::HWY_NAMESPACE {

using net::HWY_NAMESPACE::run_layer;

/// The network runs on this many blocks at once.
constexpr int kRun = 2 * kLanes;

/// Measures a frame's luma, and runs the network on each block to get the weights of its candidates.
class BlockWeights {
 public:
  BlockWeights(std::shared_ptr<const Weights> network, Size size, int workers)
      : network_(std::move(network)),
        size_(size),
        blocks_(tiles_over(size, 2)),
        levels_({padded(blocks_.width), blocks_.height * kMeasures}),
        scratch_(workers, Scratch(size.width)) {}

  /// `lumas` are as TermRows takes them.
  void measure(const std::array<Plane*, 4>& lumas, Workers& workers) {
    lumas_ = lumas;
    Image<Measures> tiles(tiles_over(blocks_, kTile));
    workers.for_rows(
        tiles.height, [&](int y, int worker) { measure_tiles(y, scratch_[worker], tiles.row(y)); },
        kStripRows / (2 * kTile));
    wider_.emplace(tiles);
    for (Scratch& scratch : scratch_) scratch.biases_of = scratch.weights_of = -1;
  }

  /// A row for each candidate, with its weight at each pixel of row `y`. It lasts until that worker's next call.
  const Image<float>& for_row(int y, int worker) {
    Scratch& scratch = scratch_[worker];
    if (std::exchange(scratch.biases_of, y / 2 / kTile) != y / 2 / kTile && wider_)
      find_biases(*wider_, y / 2 / kTile, scratch);
    if (std::exchange(scratch.weights_of, y / 2) != y / 2) find_weights(y / 2, scratch);
    return scratch.weights;
  }

 private:
  struct Scratch {
    explicit Scratch(int width)
        : sums({padded(width / 2 + 1), kMeasures}),
          biases({sums.width, kLayers[1]}),
          weights({2 * sums.width, kCandidates}) {}

    Image<float> sums;     ///< Of each measure, down a row of tiles.
    Image<float> biases;   ///< What a row of tiles and the frame add to the first layer, for each block.
    Image<float> weights;  ///< Of a row of blocks, for each pixel.
    int biases_of = -1;
    int weights_of = -1;
  };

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
    const std::array rows{TermRows(lumas_, 2 * y), TermRows(lumas_, std::min(2 * y + 1, size_.height - 1))};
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
  void find_biases(const Surroundings& wider, int tile_row, Scratch& scratch) const {
    constexpr int kHidden = kLayers[1];
    const float* weights = network_->by_input[0].data();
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
    const std::array weights{network_->by_input[0].data(), network_->by_input[1].data(), network_->by_input[2].data()};
    for (int x = 0; x < blocks_.width; x += kRun) {
      HWY_ALIGN std::array<float, size_t{kLayers[1]} * kRun> first;
      HWY_ALIGN std::array<float, size_t{kLayers[1]} * kRun> second;
      for (int i = 0; i < kMeasures; ++i) std::copy_n(levels_.row(y * kMeasures + i) + x, kRun, &first[i * kRun]);
      run_layer<kMeasures, kLayers[1], true>(kFloat, first.data(), weights[0], scratch.biases.row(0) + x,
                                             scratch.biases.width, second.data());
      run_layer<kLayers[1], kLayers[2], true>(kFloat, second.data(), weights[1], weights[1] + kLayers[1] * kLayers[2],
                                              0, first.data());
      run_layer<kLayers[2], kCandidates, false>(kFloat, first.data(), weights[2], weights[2] + kLayers[2] * kCandidates,
                                                0, second.data());
      for (int i = 0; i < kCandidates; ++i) {
        for (int half = 0; half < kRun; half += kLanes) {
          const Floats weight = load(&second[i * kRun + half]);
          hn::StoreInterleaved2(weight, weight, kFloat, scratch.weights.row(i) + 2 * (x + half));
        }
      }
    }
  }

  std::shared_ptr<const Weights> network_;
  Size size_;
  Size blocks_;
  std::array<Plane*, 4> lumas_{};
  Image<float> levels_;  ///< For each row of blocks, a row for each measure.
  std::optional<Surroundings> wider_;
  std::vector<Scratch> scratch_;
};

}  // namespace smashpost::effects::taa::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
