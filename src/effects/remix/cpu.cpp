#include <deque>

#include "cpu/kernels/samples.h"
#include "cpu/program.h"
#include "cpu/resampler.h"
#include "cpu/row_io.h"
#include "effects/remix/remix.h"
#include "effects/sampling/plane.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "effects/remix/cpu.cpp"
#include <hwy/foreach_target.h>

#include "effects/sampling/sampler.h"

HWY_BEFORE_NAMESPACE();
namespace smashpost::effects::remix::HWY_NAMESPACE {
using namespace smashpost::HWY_NAMESPACE;
namespace {

/// Mixes `Count` planes of one size: luma, both chroma planes, or red, green and blue.
template <int Count>
class Mixer {
 public:
  /// Writes row `y` of each plane of a frame.
  using Read = std::function<void(const FrameView& frame, int y, int worker, Planes& planes)>;

  /// `scale` is the planes' samples to a pixel of the frame.
  Mixer(Size size, Offset scale, int workers, Read read)
      : size_(size),
        scale_(scale),
        read_(std::move(read)),
        stretched_(workers, Rows({size.width, 2})),
        column_(workers) {}

  void survey(const std::vector<Layer>& layers, Workers& workers) {
    if (const Size cells = layers.front().path.size(); cells != cells_) {
      cells_ = cells;
      stretch_ = Separable(Filter::resize, cells, size_);
      std::fill(column_.begin(), column_.end(), Rows({cells.width, 1}));
      parts_.clear();
    }
    for (Held& held : frames_) {
      held.wanted = std::ranges::any_of(
          layers, [&](const Layer& layer) { return std::ranges::count(layer.numbers, held.number) > 0; });
    }
    parts_.resize(layers.size(), {nullptr, {}, {Rows(cells_), Rows(cells_)}});
    for (size_t i = 0; i < layers.size(); ++i) {
      Part& part = parts_[i];
      part.layer = &layers[i];
      for (int side = 0; side < 2; ++side)
        part.planes[side] = layers[i].reads(side) ? &planes_of(layers[i], side, workers) : nullptr;
    }
    workers.for_rows(cells_.height, [&](int y, int /*worker*/) {
      for (Part& part : parts_) split_cells(part, y);
    });
  }

  void mix_row(int y, int worker, const Row& sums) {
    const Row travel = stretched_[worker][0];
    const Row shares = stretched_[worker][1];
    for (int c = 0; c < Count; ++c) std::fill_n(sums[c], size_.width + kLanes, 0.0F);
    for (Part& part : parts_) {
      for (int half = part.layer->moves ? 0 : 1; half < 2; ++half) {
        stretch_.filter_down(part.cells[half], y, column_[worker][0]);
        sample_kernels().resample(column_[worker][0], stretch_.across, 2, stretched_[worker][half]);
      }
      for (int side = 0; side < 2; ++side) {
        if (part.planes[side] == nullptr) continue;
        if (!part.layer->moves) add_still(*part.planes[side], y, shares[1 + side], sums);
        for (int tap = 0; part.layer->moves && tap < part.layer->taps; ++tap)
          add_moved(*part.planes[side], y, travel, part.layer->along(side, tap), shares[1 + side], sums);
      }
    }
  }

 private:
  struct Held {
    Planes planes;
    int64_t number = -1;
    bool wanted = false;
  };
  struct Part {
    const Layer* layer;
    std::array<Planes*, 2> planes;  ///< Null for a frame that has no share.
    std::array<Rows, 2> cells;      ///< The travel, and then each tap's shares, in green and blue.
  };

  Planes& planes_of(const Layer& layer, int side, Workers& workers) {
    auto held = std::ranges::find(frames_, layer.numbers[side], &Held::number);
    if (held != frames_.end()) return held->planes;
    held = std::ranges::find(frames_, false, &Held::wanted);
    Held& own = held != frames_.end() ? *held : frames_.emplace_back(Held{Planes(Count, Plane(size_))});
    workers.for_rows(size_.height, [&](int y, int worker) {
      read_(layer.frames[side], y, worker, own.planes);
      for (Plane& plane : own.planes) plane.repeat_ends(y);
    });
    own.number = layer.numbers[side];
    own.wanted = true;
    return own.planes;
  }

  void split_cells(Part& part, int y) const {
    const Row travel = part.cells[0][y];
    const Row shares = part.cells[1][y];
    const float each_tap = 1 / static_cast<float>(part.layer->taps);
    const motion::PathCell* cells = part.layer->path.row(y);
    for (int x = 0; x < cells_.width; ++x) {
      travel[1][x] = cells[x].travel.x * scale_.x;
      travel[2][x] = cells[x].travel.y * scale_.y;
      shares[1][x] = cells[x].shares[0] * each_tap;
      shares[2][x] = cells[x].shares[1] * each_tap;
    }
  }

  void add_still(Planes& planes, int y, const float* shares, Row sums) const {
    for (int c = 0; c < Count; ++c) {
      const float* from = planes[c][y];
      for (int x = 0, n = size_.width; x < n; x += kLanes)
        store(hn::MulAdd(load(from + x), load(shares + x), load(sums[c] + x)), sums[c] + x);
    }
  }

  HWY_NOINLINE void add_moved(Planes& planes, int y, Row travel, float along, const float* shares, Row sums) const {
    std::array<const float*, Count> starts{};
    for (int c = 0; c < Count; ++c) starts[c] = planes[c][0];
    const Size size = size_;
    const int pitch = planes[0].pitch();
    for (int x = 0; x < size.width; x += kLanes) {
      const Sampler sampler(hn::MulAdd(load(travel[1] + x), all(along), centres(x)),
                            hn::MulAdd(load(travel[2] + x), all(along), all(static_cast<float>(y) + 0.5F)), size,
                            pitch);
      for (int c = 0; c < Count; ++c)
        store(hn::MulAdd(sampler(starts[c]), load(shares + x), load(sums[c] + x)), sums[c] + x);
    }
  }

  Size size_;
  Offset scale_;
  Read read_;
  Size cells_;
  Separable stretch_;
  std::deque<Held> frames_;
  std::vector<Part> parts_;
  std::vector<Rows> stretched_;  ///< Scratch for each thread, as is `column_`.
  std::vector<Rows> column_;
};

class OnRows final : public Kernel {
 public:
  OnRows(bool in_light, const Setup& setup)
      : width_(setup.step.input.width),
        reader_(setup.plan),
        spare_(setup.workers, Rows({width_, 2})),
        mixer_(setup.step.input, {1, 1}, setup.workers,
               [this](const FrameView& frame, int y, int worker, Planes& planes) {
                 const Row row{planes[0][y], planes[1][y], planes[2][y]};
                 reader_(frame, y, row, spare_[worker]);
                 if (decode_) decode_->run({row, width_, spare_[worker]});
               }) {
    if (!in_light) return;
    decode_.emplace([](Rgb display) { return srgb_decode(display); }, precision_for(setup.plan));
    encode_.emplace([](Rgb light) { return srgb_encode(light); }, precision_for(setup.plan));
  }

  void survey(const Survey& survey) override { mixer_.survey(*survey.frame.notes.of<Layers>(), survey.workers); }

  void run(Input& input, int y, const Row& row) override {
    mixer_.mix_row(y, input.worker, row);
    if (encode_) encode_->run({row, width_, input.spare});
  }

 private:
  int width_;
  RowReader reader_;
  std::optional<Program> decode_;
  std::optional<Program> encode_;
  std::vector<Rows> spare_;
  Mixer<3> mixer_;
};

class OnCodes final : public CodeKernel {
 public:
  explicit OnCodes(const Setup& setup)
      : format_(setup.format),
        luma_(format_.size, {1, 1}, setup.workers, reader_from(0)),
        chroma_(format_.component_size(1),
                {format_.layout->chroma_x > 0 ? 0.5F : 1.0F, format_.layout->chroma_y > 0 ? 0.5F : 1.0F}, setup.workers,
                reader_from(1)),
        sums_(setup.workers, Rows({format_.size.width, 1})),
        halves_(padded(format_.size.width), 0.5F) {}

  void survey(const Frame& frame, const FrameView& /*from*/, Workers& workers) override {
    luma_.survey(*frame.notes.of<Layers>(), workers);
    chroma_.survey(*frame.notes.of<Layers>(), workers);
  }

  void run(const Strip& strip) override {
    const Row sums = sums_[strip.worker][0];
    const auto write = [&](const float* values, int index, int y) {
      sample_kernels().pack(values, halves_.data(), *format_.layout, index, format_.component_size(index).width,
                            strip.to.row(index, y));
    };
    for (int y = strip.first; y < strip.end; ++y) {
      luma_.mix_row(y, strip.worker, sums);
      write(sums[0], 0, y);
    }
    for (auto [y, end] = strip.rows_of(1); y < end; ++y) {
      chroma_.mix_row(y, strip.worker, sums);
      for (int c = 0; c < 2; ++c) write(sums[c], 1 + c, y);
    }
  }

 private:
  static Mixer<1>::Read reader_from(int first) {
    return [first](const FrameView& frame, int y, int /*worker*/, Planes& planes) {
      for (int c = 0; c < std::ssize(planes); ++c)
        sample_kernels().scale_bytes(frame.row(first + c, y), 1, 0, frame.format.component_size(first).width,
                                     planes[c][y]);
    };
  }

  Format format_;
  Mixer<1> luma_;
  Mixer<2> chroma_;
  std::vector<Rows> sums_;
  std::vector<float> halves_;
};

}  // namespace

KernelPtr remix_rows(bool in_light, const Setup& setup) { return std::make_unique<OnRows>(in_light, setup); }
CodeKernelPtr remix_codes(const Setup& setup) { return std::make_unique<OnCodes>(setup); }

}  // namespace smashpost::effects::remix::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace smashpost::effects::remix {

HWY_EXPORT(remix_rows);
HWY_EXPORT(remix_codes);

cpu::KernelPtr Remix::kernel(const cpu::Setup& setup) const {
  return HWY_DYNAMIC_DISPATCH(remix_rows)(in_light, setup);
}

cpu::CodeKernelPtr Remix::code_kernel(const cpu::Setup& setup) const {
  return in_light ? nullptr : HWY_DYNAMIC_DISPATCH(remix_codes)(setup);
}

}  // namespace smashpost::effects::remix
#endif
