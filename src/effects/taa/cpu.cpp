#include "effects/sampling/motion_field.h"
#include "effects/taa/model.h"
#include "effects/taa/planes.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "effects/taa/cpu.cpp"
#include <hwy/foreach_target.h>

#include "effects/taa/block_weights.h"
#include "effects/taa/warp_rows.h"

HWY_BEFORE_NAMESPACE();
namespace smashpost::effects::taa::HWY_NAMESPACE {
namespace {

class PlaneCore final : public Core {
 public:
  PlaneCore(const std::shared_ptr<const Weights>& weights, const Setup& setup, int planes, Read read)
      : size_(setup.step.input),
        luma_alone_(changes_luma_alone(setup.plan)),
        luma_weights_(setup.plan.input.luma_weights()),
        read_(std::move(read)),
        frames_(3, Held{Planes(planes, Plane(size_))}),
        smoothed_(planes, Plane(size_)),
        warped_(2, smoothed_),
        lumas_(planes == 1 ? 0 : 4, Plane(size_)),
        weights_(weights, size_, setup.workers),
        motion_(2, MotionRows(size_, setup.workers)),
        offsets_(setup.workers, Rows({size_.width, 1})) {}

  Planes& smoothed() override { return smoothed_; }

  void survey(const Frame& frame, Workers& workers) override {
    for (Held& held : frames_) held.wanted = held.index == frame.index || is_neighbour(frame, held.index);
    pictures_ = {&planes_of(frame.input, frame.index, workers), &smoothed_};
    for (int side = 0; side < 2; ++side) {
      if (frame.neighbours[side].empty()) continue;
      const Frame::Neighbour* neighbour = frame.neighbours[side].data();
      Planes& from = planes_of(neighbour->frame->input, neighbour->frame->index, workers);
      motion_[side].start(*neighbour->field);
      workers.for_rows(size_.height, [&](int y, int worker) {
        const Row offsets = offsets_[worker][0];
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
    weights_.measure(lumas(), workers);
  }

  int changes(int y, int worker, const Row& row) override {
    const Image<float>& of_row = weights_.for_row(y, worker);
    const int count = luma_alone_ ? 1 : 3;
    for (int c = 0; c < count; ++c) {
      const TermRows terms(luma_alone_ ? lumas() : channel(c), y);
      const float* weights = of_row.row(0);
      const ptrdiff_t pitch = of_row.width;
      float* result = row[c];
      for (int x = 0, n = size_.width; x < n; x += kLanes) {
        const Terms<Floats> own = terms.at(x);
        const auto candidates = own.candidates();
        Floats sum = all(0.0F);
#pragma GCC unroll 12
        for (int i = 0; i < kCandidates; ++i) sum = hn::MulAdd(candidates[i], load(weights + i * pitch + x), sum);
        store(own.bounded(sum), result + x);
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

  static bool is_neighbour(const Frame& frame, int64_t index) {
    return std::any_of(frame.neighbours.begin(), frame.neighbours.end(),
                       [&](const auto& one) { return !one.empty() && one.front().frame->index == index; });
  }

  Planes& planes_of(const FrameView& frame, int64_t index, Workers& workers) {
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

  Size size_;
  bool luma_alone_;
  Rgb luma_weights_;
  Read read_;
  std::vector<Held> frames_;
  Planes smoothed_;
  std::vector<Planes> warped_;
  std::array<Planes*, 4> pictures_{};  ///< As TermRows takes them.
  Planes lumas_;                       ///< Of those, where they have colour.
  BlockWeights weights_;
  std::vector<MotionRows> motion_;
  std::vector<Rows> offsets_;  ///< Scratch for each thread.
};

}  // namespace

std::unique_ptr<Core> taa_core(const std::shared_ptr<const Weights>& weights, const Setup& setup, int planes,
                               const Core::Read& read) {
  return std::make_unique<PlaneCore>(weights, setup, planes, read);
}

}  // namespace smashpost::effects::taa::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace smashpost::effects::taa {

HWY_EXPORT(taa_core);

std::unique_ptr<Core> make_core(const std::shared_ptr<const Weights>& weights, const cpu::Setup& setup, int planes,
                                const Core::Read& read) {
  return HWY_DYNAMIC_DISPATCH(taa_core)(weights, setup, planes, read);
}

}  // namespace smashpost::effects::taa
#endif
