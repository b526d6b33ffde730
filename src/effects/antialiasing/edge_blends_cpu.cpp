#include "effects/antialiasing/edge_blends.h"

#include "color/transfer.h"
#include "cpu/kernels/colour.h"
#include "cpu/program.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "effects/antialiasing/edge_blends_cpu.cpp"
#include <hwy/foreach_target.h>

#include "cpu/kernels/simd.h"

HWY_BEFORE_NAMESPACE();
namespace smashpost::HWY_NAMESPACE {
namespace {

/// One thread's blends of one row, with their pixels side by side so that they can be mixed in vectors.
struct Batch {
  explicit Batch(int width) : rows({width, 5}) {}

  [[nodiscard]] int size() const { return static_cast<int>(blends.size()); }

  std::vector<Blend> blends;
  Rows rows;  ///< The pixels, those before, those after, their shares, and a spare.
};

class Blender {
 public:
  Blender(std::unique_ptr<EdgeFinder> finder, const Setup& setup)
      : finder_(std::move(finder)),
        size_(setup.step.input),
        batches_(setup.workers, Batch(size_.width)),
        decode_([](Rgb c) { return srgb_decode(c); }, precision_for(setup.plan)),
        encode_([](Rgb c) { return srgb_encode(c); }, precision_for(setup.plan)) {}

 protected:
  /// Finds row `y`'s blends, and reads their pixels from `rows`: the one above, its own and the one below.
  template <typename Sample>
  Batch& gather(int y, int worker, const std::array<std::array<Sample*, 3>, 3>& rows, int chroma_shift) {
    Batch& batch = batches_[worker];
    batch.blends.clear();
    finder_->find(y, worker, batch.blends);
    const std::array to{batch.rows[0], batch.rows[1], batch.rows[2], batch.rows[3]};
    for (int i = 0; i < batch.size(); ++i) {
      const Blend blend = batch.blends[i];
      const auto read = [&](int slot, int side) {
        const auto& from = rows[blend.down ? 1 + side : 1];
        const int x = std::clamp(blend.x + (blend.down ? 0 : side), 0, size_.width - 1);
        for (int c = 0; c < 3; ++c) to[slot][c][i] = from[c][c > 0 ? x >> chroma_shift : x];
      };
      read(0, 0);
      read(1, -1);
      read(2, 1);
      to[3][0][i] = blend.before;
      to[3][1][i] = blend.after;
    }
    return batch;
  }

  /// From display values to display values, in the batch's first row.
  void mix(Batch& batch) const {
    const std::array rows{batch.rows[0], batch.rows[1], batch.rows[2], batch.rows[3]};
    for (int slot = 0; slot < 3; ++slot) colour_kernels().curve(rows[slot], decode_, batch.size());
    for (int i = 0; i < batch.size(); i += kLanes) {
      const Floats before = load(rows[3][0] + i);
      const Floats after = load(rows[3][1] + i);
      store(load(rows[0], i) * (all(1.0F) - before - after) + load(rows[1], i) * before + load(rows[2], i) * after,
            rows[0], i);
    }
    colour_kernels().curve(rows[0], encode_, batch.size());
  }

  std::unique_ptr<EdgeFinder> finder_;
  Size size_;

 private:
  std::vector<Batch> batches_;
  CurveTable decode_;
  CurveTable encode_;
};

class OnRows final : public Kernel, Blender, ByteRows {
 public:
  using Blender::Blender;

  void survey(const Survey& survey) override {
    survey_ = &survey;
    finder_->study(*this, survey.workers);
  }

  void run(Input& input, int y, const Row& row) override {
    const Row own = input[y];
    for (int c = 0; c < 3; ++c) std::copy_n(own[c], size_.width, row[c]);
    Batch& batch = gather<float>(y, input.worker, {input[y - 1], own, input[y + 1]}, 0);
    mix(batch);
    const Row mixed = batch.rows[0];
    for (int i = 0; i < batch.size(); ++i) {
      for (int c = 0; c < 3; ++c) row[c][batch.blends[i].x] = mixed[c][i];
    }
  }

 private:
  static HWY_INLINE void store_bytes(Floats display, uint8_t* to) {
    const hn::Rebind<uint8_t, std::remove_const_t<decltype(kInt)>> bytes;
    hn::StoreU(hn::DemoteTo(bytes, hn::ConvertTo(kInt, hn::MulAdd(limit(display, 1), all(255.0F), all(0.5F)))), bytes,
               to);
  }

  void luma(int y, int worker, uint8_t* to) override {
    const Row row = survey_->input(worker)[y];
    for (int x = 0; x < size_.width; x += kLanes) store_bytes(weigh(kLumaWeights, 0, load(row, x)), to + x);
  }

  void rgb(int y, int worker, const std::array<uint8_t*, 3>& to) override {
    const Row row = survey_->input(worker)[y];
    for (int c = 0; c < 3; ++c) {
      for (int x = 0; x < size_.width; x += kLanes) store_bytes(load(row[c] + x), to[c] + x);
    }
  }

  const Survey* survey_ = nullptr;  ///< While it lasts.
};

/// A code less its offset, times a factor, in 32nds of a code.
struct Term {
  Term(float offset, float factor)
      : zero(static_cast<int16_t>(offset)), gain(static_cast<int16_t>(std::lround(factor * 255 * 8192))) {}
  HWY_INLINE int16_t operator()(uint8_t code) const {
    return static_cast<int16_t>((((static_cast<int16_t>((code - zero) * 128) * gain) >> 14) + 1) >> 1);
  }
  int16_t zero;
  int16_t gain;
};

HWY_INLINE uint8_t to_code(int sum) {
  return std::min<int16_t>(std::max<int16_t>(static_cast<int16_t>(static_cast<int16_t>(sum + 16) >> 5), 0), 255);
}

class OnCodes final : public CodeKernel, Blender, ByteRows {
 public:
  OnCodes(std::unique_ptr<EdgeFinder> finder, const Setup& setup)
      : Blender(std::move(finder), setup),
        to_codes_(setup.format.rgb_to_codes()),
        to_rgb_(to_codes_.inverse()),
        shifts_(setup.workers, Shifts{{}, std::vector<std::array<float, 2>>(size_.width)}) {}

  void survey(const Frame& /*frame*/, const FrameView& from, Workers& workers) override {
    frame_ = from;
    finder_->study(*this, workers);
  }

  void run(const Strip& strip) override {
    copy_strip(strip);
    const int chroma_y = frame_.format.layout->chroma_y;
    Shifts& shifts = shifts_[strip.worker];
    for (int y = strip.first; y < strip.end; ++y) {
      blend_row(strip, y, shifts);
      if (y + 1 < strip.end && (y + 1) >> chroma_y == y >> chroma_y) continue;
      const std::array chroma{strip.to.row(1, y >> chroma_y), strip.to.row(2, y >> chroma_y)};
      for (const int x : shifts.columns) {
        for (int c = 0; c < 2; ++c) chroma[c][x] = moved(chroma[c][x], std::exchange(shifts.sums[x][c], 0));
      }
      shifts.columns.clear();
    }
  }

 private:
  /// What the blends add to one row of chroma samples.
  struct Shifts {
    std::vector<int> columns;
    std::vector<std::array<float, 2>> sums;
  };

  static HWY_INLINE uint8_t moved(uint8_t code, float change) {
    return std::clamp(code + static_cast<int>(change + 512.5F) - 512, 0, 255);
  }

  [[nodiscard]] std::array<uint8_t*, 3> codes(int y) const {
    y = std::clamp(y, 0, size_.height - 1);
    const int chroma = y >> frame_.format.layout->chroma_y;
    return {frame_.row(0, y), frame_.row(1, chroma), frame_.row(2, chroma)};
  }

  void blend_row(const Strip& strip, int y, Shifts& shifts) {
    const Layout& layout = *frame_.format.layout;
    Batch& batch = gather<uint8_t>(y, strip.worker, {codes(y - 1), codes(y), codes(y + 1)}, layout.chroma_x);
    const ColourKernels& colour = colour_kernels();
    const Row mixed = batch.rows[0];
    const Row seen = batch.rows[4];
    for (int slot = 0; slot < 3; ++slot)
      colour.clipped_affine(batch.rows[slot], to_rgb_, batch.size(), batch.rows[slot]);
    colour.affine(mixed, to_codes_, batch.size(), seen);
    mix(batch);
    colour.affine(mixed, to_codes_, batch.size(), mixed);
    // Only the change is written, so a code outside the RGB cube stays there.
    const float share = 1 / static_cast<float>(1 << (layout.chroma_x + layout.chroma_y));
    uint8_t* luma = strip.to.row(0, y);
    for (int i = 0; i < batch.size(); ++i) {
      const int x = batch.blends[i].x;
      luma[x] = moved(luma[x], mixed[0][i] - seen[0][i]);
      std::array<float, 2>& sums = shifts.sums[shifts.columns.emplace_back(x >> layout.chroma_x)];
      for (int c = 1; c < 3; ++c) sums[c - 1] += (mixed[c][i] - seen[c][i]) * share;
    }
  }

  void luma(int y, int /*worker*/, uint8_t* to) override { display_luma(frame_, y, to); }

  void rgb(int y, int /*worker*/, const std::array<uint8_t*, 3>& to) override {
    const auto from = codes(y);
    for (int c = 1; c < 3; ++c) {
      const uint8_t* HWY_RESTRICT samples = from[c];
      uint8_t* HWY_RESTRICT spread = to[c];
      if (frame_.format.layout->chroma_x == 0) std::copy_n(samples, size_.width, spread);
      for (ptrdiff_t x = 0, n = frame_.format.layout->chroma_x * (size_.width + 1) / 2; x < n; ++x)
        spread[2 * x] = spread[2 * x + 1] = samples[x];
    }
    to_rgb(from[0], to[0], to[1], to[2]);
  }

  /// `green` and `blue` come holding the chroma.
  void to_rgb(const uint8_t* HWY_RESTRICT luma, uint8_t* HWY_RESTRICT red, uint8_t* HWY_RESTRICT green,
              uint8_t* HWY_RESTRICT blue) const {
    const auto& m = to_rgb_.rows;
    const Term level(to_codes_.offset.r, m[0].r);
    const std::array<Term, 4> terms{{{128, m[0].b}, {128, m[1].g}, {128, m[1].b}, {128, m[2].g}}};
    for (int x = 0, n = size_.width; x < n; ++x) {
      const int16_t grey = level(luma[x]);
      const uint8_t u = green[x];
      const uint8_t v = blue[x];
      red[x] = to_code(grey + terms[0](v));
      green[x] = to_code(grey + terms[1](u) + terms[2](v));
      blue[x] = to_code(grey + terms[3](u));
    }
  }

  Affine to_codes_;
  Affine to_rgb_;
  FrameView frame_;
  std::vector<Shifts> shifts_;
};

}  // namespace

void luma_row(const FrameView& frame, int y, uint8_t* HWY_RESTRICT to) {
  const uint8_t* HWY_RESTRICT from = frame.row(0, y);
  const Term level = frame.format.full_range ? Term(0, 1 / 255.0F) : Term(16, 1 / 219.0F);
  for (int x = 0, n = frame.format.size.width; x < n; ++x) to[x] = to_code(level(from[x]));
}

KernelPtr edge_rows(std::unique_ptr<EdgeFinder>& finder, const Setup& setup) {
  return std::make_unique<OnRows>(std::move(finder), setup);
}
CodeKernelPtr edge_codes(std::unique_ptr<EdgeFinder>& finder, const Setup& setup) {
  return std::make_unique<OnCodes>(std::move(finder), setup);
}

}  // namespace smashpost::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace smashpost {

HWY_EXPORT(edge_rows);
HWY_EXPORT(edge_codes);
HWY_EXPORT(luma_row);

void display_luma(const FrameView& frame, int y, uint8_t* to) { HWY_DYNAMIC_DISPATCH(luma_row)(frame, y, to); }

Rgb blended(const Picture& display, const Blend& blend, int y) {
  const auto light = [&](int side) {
    return srgb_decode(blend.down ? display.clamped(blend.x, y + side) : display.clamped(blend.x + side, y));
  };
  return srgb_encode(light(0) * (1 - blend.before - blend.after) + light(-1) * blend.before + light(1) * blend.after);
}

cpu::KernelPtr blend_rows(std::unique_ptr<EdgeFinder> finder, const cpu::Setup& setup) {
  return HWY_DYNAMIC_DISPATCH(edge_rows)(finder, setup);
}

cpu::CodeKernelPtr blend_codes(std::unique_ptr<EdgeFinder> finder, const cpu::Setup& setup) {
  return HWY_DYNAMIC_DISPATCH(edge_codes)(finder, setup);
}

}  // namespace smashpost
#endif
