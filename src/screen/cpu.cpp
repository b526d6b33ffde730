#include <cstring>

#include "color/transfer.h"
#include "screen/area_reader.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "screen/cpu.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace smashpost::screen::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<float, net::Tensor::kBlock> kFloat;
constexpr hn::Rebind<int32_t, std::remove_const_t<decltype(kFloat)>> kWhole;
constexpr hn::Rebind<int16_t, std::remove_const_t<decltype(kFloat)>> kStored;
constexpr int kLanes = static_cast<int>(hn::MaxLanes(kFloat));

/// One row of each component, with room for a whole last vector.
using Codes = std::array<std::vector<float>, 3>;

/// Which samples each result covers along one axis, and by how much.
struct Coverage {
  /// `start` and `length` are in samples, of which the frame has `samples`.
  Coverage(double start, double length, int samples, int results) : first(results) {
    const double step = length / results;
    const double width = std::max(step, 1.0);  // Enlarging is then bilinear.
    const bool aligned = start == std::floor(start) && step == std::floor(step);
    count = static_cast<int>(std::ceil(width)) + (aligned ? 0 : 1);
    // Where the results start on halves of a sample, none covers that one more.
    if (!aligned && start == std::floor(start) && step > 1 && 2 * step == std::floor(2 * step)) --count;
    count = std::min(count, samples);
    regular = aligned && start >= 0 && start + length <= samples;
    weights.resize(static_cast<size_t>(results) * count);
    for (int i = 0; i < results; ++i) {
      const double from = start + (i + 0.5) * step - width / 2;
      first[i] = std::clamp(static_cast<int>(std::floor(from)), 0, samples - count);
      for (auto sample = static_cast<int>(std::floor(from)); sample < from + width; ++sample) {
        const double share = std::min(sample + 1.0, from + width) - std::max<double>(sample, from);
        weights[i * count + std::clamp(sample - first[i], 0, count - 1)] += static_cast<float>(share / width);
      }
    }
  }

  int count;     ///< Of samples for each result.
  bool regular;  ///< Each result is the plain mean of the next `count` samples.
  std::vector<int> first;
  std::vector<float> weights;
};

template <typename T>
void add_row(const uint8_t* HWY_RESTRICT from, float weight, bool first, int n, float* HWY_RESTRICT to) {
  for (int i = 0; i < n; ++i) {
    T sample;
    std::memcpy(&sample, from + i * sizeof(T), sizeof(T));
    float value = sample;
    if constexpr (std::is_floating_point_v<T>) value = value > 0 ? std::min(value, 1.0F) : 0;
    to[i] = value * weight + (first ? 0 : to[i]);
  }
}

/// Sums the `count` rows of bytes that start at `from` at once, in whole numbers, which is several times as quick.
void add_byte_rows(const uint8_t* from, ptrdiff_t stride, const float* weights, int count, int n,
                   uint16_t* HWY_RESTRICT sums, float* HWY_RESTRICT to) {
  float covered = 0;
  for (int k = 0, given = 0; k < count; ++k) {
    covered += weights[k];
    const auto weight = static_cast<uint16_t>(std::lround(256 * covered) - given);
    given += weight;
    const uint8_t* HWY_RESTRICT row = from + k * stride;
    for (int i = 0; i < n; ++i) sums[i] = row[i] * weight + (k == 0 ? 0 : sums[i]);
  }
  for (int i = 0; i < n; ++i) to[i] = static_cast<float>(sums[i]) * (1.0F / 256);
}

template <int Count>
void plain_means(const float* HWY_RESTRICT from, int n, float* HWY_RESTRICT to) {
  for (int i = 0; i < n; ++i) {
    float sum = 0;
    for (int k = 0; k < Count; ++k) sum += from[i * Count + k];
    to[i] = sum * (1.0F / Count);
  }
}

/// `Count` is `across.count`, or 0 where that is not known when compiling. `from` starts at the first sample covered.
template <int Count>
void weighted_means(const float* HWY_RESTRICT from, const Coverage& across, int step, float* HWY_RESTRICT to) {
  const int count = Count > 0 ? Count : across.count;
  const int* first = across.first.data();
  const float* weights = across.weights.data();
  for (size_t i = 0; i < across.first.size(); ++i, weights += count) {
    const float* samples = from + (first[i] - first[0]) * step;
    float sum = 0;
    for (int k = 0; k < count; ++k) sum += samples[k * step] * weights[k];
    to[i] = sum;
  }
}

void means_of_eight(const float* HWY_RESTRICT from, const Coverage& across, float* HWY_RESTRICT to) {
  constexpr hn::CappedTag<float, 4> kFour;
  const float* weights = across.weights.data();
  for (size_t i = 0; i < across.first.size(); ++i, weights += 8) {
    const float* samples = from + (across.first[i] - across.first[0]);
    auto sum = hn::Zero(kFour);
    for (size_t k = 0; k < 8; k += hn::Lanes(kFour))
      sum = hn::MulAdd(hn::LoadU(kFour, samples + k), hn::LoadU(kFour, weights + k), sum);
    to[i] = hn::GetLane(hn::SumOfLanes(kFour, sum));
  }
}

void shrink_row(const float* from, const Coverage& across, int step, float* to) {
  const auto n = static_cast<int>(across.first.size());
  if (across.regular && step == 1 && across.count == 1) return plain_means<1>(from, n, to);
  if (across.regular && step == 1 && across.count == 2) return plain_means<2>(from, n, to);
  if (across.regular && step == 1 && across.count == 4) return plain_means<4>(from, n, to);
  if (step == 1 && across.count == 8) return means_of_eight(from, across, to);
  constexpr std::array kByCount{weighted_means<0>, weighted_means<1>, weighted_means<2>, weighted_means<3>,
                                weighted_means<4>};
  kByCount[across.count < std::ssize(kByCount) ? across.count : 0](from, across, step, to);
}

/// Light or HDR as rough sRGB values. The networks were fitted to far greater changes of colour than this leaves.
float viewable(float value, const Format& format) {
  if (format.hdr == Hdr::kPq) return std::min(std::pow(value / 0.6F, 2.0F), 1.0F);
  if (format.hdr == Hdr::kHlg) return std::min(value / 0.8F, 1.0F);
  return std::sqrt(value);
}

/// `codes` are used up.
void store_row(Codes& codes, const Affine& to_rgb, const Format& format, const net::Tensor& tensor, int y) {
  const int width = tensor.size().width;
  const std::array planes{codes[0].data(), codes[1].data(), codes[2].data()};
  const auto all = [](float value) { return hn::Set(kFloat, value); };
  for (int x = 0; x < width; x += kLanes) {
    const auto first = hn::LoadU(kFloat, planes[0] + x);
    const auto second = hn::LoadU(kFloat, planes[1] + x);
    const auto third = hn::LoadU(kFloat, planes[2] + x);
    for (int c = 0; c < 3; ++c) {
      const Rgb weights = to_rgb.rows[c];
      const auto value =
          all(weights.r) * first + all(weights.g) * second + all(weights.b) * third + all(to_rgb.offset[c]);
      hn::StoreU(hn::Clamp(value, all(0), all(1)), kFloat, planes[c] + x);
    }
  }
  for (int c = 0; c < 3 && (format.hdr != Hdr::kNone || format.linear); ++c)
    std::transform(planes[c], planes[c] + width, planes[c], [&](float value) { return viewable(value, format); });
  const auto gain = all(1 / tensor.unit());
  int16_t* to = tensor.row(y);
  for (ptrdiff_t x = 0; x < width; x += kLanes) {
    const auto stored = [&](int c) {
      return hn::DemoteTo(kStored, hn::ConvertTo(kWhole, (hn::LoadU(kFloat, planes[c] + x) - all(0.5F)) * gain));
    };
    hn::StoreInterleaved3(stored(0), stored(1), stored(2), kStored, to + 3 * x);
  }
  // The last vector may have run into the border.
  std::fill_n(to + 3 * width, 3 * kLanes, 0);
}

}  // namespace

void read_rows(const FrameView& frame, const Rectangle& area, net::Tensor& tensor, int first_row, int end_row) {
  const Layout& layout = *frame.format.layout;
  const Size size = tensor.size();
  const auto coverage = [&](int index) {
    const Size samples = frame.format.component_size(index);
    const double wide = 1 << (index * layout.chroma_x);
    const double tall = 1 << (index * layout.chroma_y);
    return std::pair(Coverage(area.x / wide, area.size.width / wide, samples.width, size.width),
                     Coverage(area.y / tall, area.size.height / tall, samples.height, size.height));
  };
  const std::array coverages{coverage(0), coverage(1)};
  const auto add = layout.sample() == Sample::kF32 ? add_row<float> : add_row<uint16_t>;
  std::vector<float> sums(static_cast<size_t>(frame.format.size.width) * 4);
  std::vector<uint16_t> whole_sums(sums.size());
  Codes codes;
  codes.fill(std::vector<float>(size.width + kLanes));
  const Affine to_rgb =
      Affine::scaling(grey(1.0F / static_cast<float>(1 << layout.shift))).then(frame.format.codes_to_rgb());
  for (int y = first_row; y < end_row; ++y) {
    for (int c = 0; c < 3; ++c) {
      const auto& [across, down] = coverages[std::min(c, 1)];
      const auto [plane, step, offset] = layout.component[c];
      // Components that share a plane are summed down together.
      if (c == 0 || plane != layout.component[c - 1].plane) {
        const ptrdiff_t stride = frame.strides[plane];
        const uint8_t* start = frame.planes[plane] + across.first[0] * step * layout.sample_bytes();
        const int n = (across.first.back() + across.count - across.first[0]) * step;
        // The processor does not foresee these jumps from row to row, so the next result's rows are prefetched.
        for (int k = 0; k < down.count; ++k) {
          const uint8_t* later = start + (down.first[std::min(y + 1, end_row - 1)] + k) * stride;
          for (int i = 0; i < n * layout.sample_bytes(); i += 64) __builtin_prefetch(later + i);
        }
        start += down.first[y] * stride;
        const float* weights = &down.weights[y * down.count];
        if (layout.depth == 8) add_byte_rows(start, stride, weights, down.count, n, whole_sums.data(), sums.data());
        for (int k = 0; k < down.count && layout.depth > 8; ++k)
          add(start + k * stride, weights[k], k == 0, n, sums.data());
      }
      shrink_row(&sums[offset], across, step, codes[c].data());
    }
    store_row(codes, to_rgb, frame.format, tensor, y);
  }
}

}  // namespace smashpost::screen::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace smashpost::screen {

HWY_EXPORT(read_rows);

void read_area(const FrameView& frame, const Rectangle& area, net::Tensor& tensor, const Executor* threads) {
  const int rows = tensor.size().height;
  const int parts = threads != nullptr ? 2 * threads->size() : 1;
  const auto read_part = [&](int part, int /*worker*/) {
    HWY_DYNAMIC_DISPATCH(read_rows)(frame, area, tensor, rows * part / parts, rows * (part + 1) / parts);
  };
  threads != nullptr ? threads->run(parts, read_part) : read_part(0, 0);
}

}  // namespace smashpost::screen
#endif
