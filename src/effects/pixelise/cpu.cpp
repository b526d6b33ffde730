#include <numeric>

#include "cpu/kernels/samples.h"
#include "effects/pixelise/pixelise.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "effects/pixelise/cpu.cpp"
#include <hwy/foreach_target.h>

#include "cpu/kernels/simd.h"

HWY_BEFORE_NAMESPACE();
namespace smashpost::effects::pixelise::HWY_NAMESPACE {
using namespace smashpost::HWY_NAMESPACE;
namespace {

/// Fills each block of `side` samples in `result` with `mean(total)` of the same block in `sums`.
template <typename Sum, typename T, typename Mean>
HWY_INLINE void fill_blocks(const Sum* sums, int width, int side, Mean mean, T* result) {
  for (int x = 0; x < width; x += side) {
    const int inside = std::min(side, width - x);
    const T value =
        mean(std::accumulate(sums + x, sums + x + inside, sums[width - 1] * static_cast<Sum>(side - inside)));
    // Whole runs are quicker than exact ones. The next block, or the row's padding, takes what is left over.
    for (int i = 0; i < inside; i += 16) std::fill_n(result + x + i, 16, value);
  }
}

class OnRows final : public Kernel {
 public:
  OnRows(int side, Size size) : side_(side), size_(size), means_({size.width, tiles_over(size, side).height}) {}

  void survey(const Survey& survey) override {
    const auto average = [&](Input& input, int block) {
      const Row sums = input.spare[0];
      const float share = 1 / static_cast<float>(side_ * side_);
      for (int i = 0; i < side_; ++i)
        sample_kernels().weigh_row(input[block * side_ + i], share, i > 0, size_.width, sums);
      for (int c = 0; c < 3; ++c) fill_blocks(sums[c], size_.width, side_, std::identity(), means_[block][c]);
    };
    survey.for_rows(means_.size().height, average, std::max(kStripRows / side_, 1));
  }

  void run(Input& /*input*/, int y, const Row& row) override {
    sample_kernels().weigh_row(means_[y / side_], 1, false, size_.width, row);
  }

 private:
  int side_;
  Size size_;
  Rows means_;  ///< One finished row for each row of blocks.
};

class OnCodes final : public CodeKernel {
 public:
  OnCodes(int side, const Setup& setup)
      : side_(side), format_(setup.format), sums_({padded(format_.size.width), setup.workers}) {
    means_.fill(Image<uint8_t>({padded(format_.size.width), tiles_over(format_.size, side).height}));
  }

  void survey(const Frame& /*frame*/, const FrameView& from, Workers& workers) override {
    const auto all_planes = [&](int block, int worker) {
      for (int c = 0; c < 3; ++c) average(from, c, block, sums_.row(worker));
    };
    workers.for_rows(means_[0].height, all_planes, std::max(2 * kStripRows / side_, 1));
  }

  void run(const Strip& strip) override {
    for (int c = 0; c < 3; ++c) {
      const auto [first, end] = strip.rows_of(c);
      const int rows = block_of(c).height;
      const int width = format_.component_size(c).width;
      for (int y = first; y < end; ++y) std::copy_n(means_[c].row(y / rows), width, strip.to.row(c, y));
    }
  }

 private:
  [[nodiscard]] Size block_of(int c) const {
    return c == 0 ? Size{side_, side_} : Size{side_ >> format_.layout->chroma_x, side_ >> format_.layout->chroma_y};
  }

  void average(const FrameView& from, int c, int block, int32_t* HWY_RESTRICT sums) {
    const auto [width, height] = format_.component_size(c);
    const Size side = block_of(c);
    const auto row = [&, last = height - 1](int i) { return from.row(c, std::min(block * side.height + i, last)); };
    std::fill_n(sums, width, 0);
    for (int i = 0; i < side.height; i += 2) {
      const uint8_t* HWY_RESTRICT upper = row(i);
      const uint8_t* HWY_RESTRICT lower = row(i + 1);
      const uint8_t has_lower = i + 1 < side.height ? 0xFF : 0;
      for (int x = 0; x < width; ++x) sums[x] += static_cast<uint16_t>(upper[x] + (lower[x] & has_lower));
    }
    const int64_t share = (int64_t{1} << 40) / (side.width * side.height);
    const auto mean = [share](int32_t total) {
      return static_cast<uint8_t>((total * share + (int64_t{1} << 39)) >> 40);
    };
    fill_blocks(sums, width, side.width, mean, means_[c].row(block));
  }

  int side_;
  Format format_;
  Image<int32_t> sums_;  ///< A row for each worker.
  std::array<Image<uint8_t>, 3> means_;
};

}  // namespace

KernelPtr pixelise_rows(int side, Size size) { return std::make_unique<OnRows>(side, size); }
CodeKernelPtr pixelise_codes(int side, const Setup& setup) { return std::make_unique<OnCodes>(side, setup); }

}  // namespace smashpost::effects::pixelise::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace smashpost::effects::pixelise {

HWY_EXPORT(pixelise_rows);
HWY_EXPORT(pixelise_codes);

cpu::KernelPtr Pixelise::kernel(const cpu::Setup& setup) const {
  return HWY_DYNAMIC_DISPATCH(pixelise_rows)(side, setup.step.input);
}

cpu::CodeKernelPtr Pixelise::code_kernel(const cpu::Setup& setup) const {
  const bool splits_chroma = side % 2 == 1 && setup.format.layout->chroma_x > 0;
  return splits_chroma ? nullptr : HWY_DYNAMIC_DISPATCH(pixelise_codes)(side, setup);
}

}  // namespace smashpost::effects::pixelise
#endif
