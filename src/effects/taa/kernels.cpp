#include "color/transfer.h"
#include "cpu/kernels/colour.h"
#include "cpu/kernels/samples.h"
#include "cpu/program.h"
#include "cpu/row_io.h"
#include "effects/antialiasing/smaa_method.h"
#include "effects/taa/model.h"
#include "effects/taa/planes.h"
#include "effects/taa/taa.h"

// Between the pipeline's rows or codes and the planes that cpu.cpp works on.

namespace smashpost::effects::taa {
namespace {

using namespace cpu;

Row row_of(Planes& planes, int y) { return {planes[0][y], planes[1][y], planes[2][y]}; }

class OnRows final : public Kernel {
 public:
  OnRows(const Taa& taa, const Setup& setup)
      : size_(setup.step.input),
        reader_(setup.plan),
        spare_(setup.workers, Rows({size_.width, 2})),
        smaa_(smaa_method::kernel(setup)) {
    if (setup.plan.input.linear)
      encode_.emplace([](Rgb light) { return srgb_encode(light); }, precision_for(setup.plan));
    core_ = make_core(taa.weights, setup, 3, [this](const FrameView& frame, int y, int worker, Planes& planes) {
      const Row row = row_of(planes, y);
      reader_(frame, y, row, spare_[worker]);
      if (encode_) encode_->run({row, size_.width, spare_[worker]});
      sample_kernels().weigh_row(row, 255, false, size_.width, row);
    });
  }

  void survey(const Survey& survey) override {
    smaa_->survey(survey);
    survey.for_rows(size_.height, [&](Input& input, int y) {
      const Row row = row_of(core_->smoothed(), y);
      smaa_->run(input, y, row);
      sample_kernels().weigh_row(row, 255, false, size_.width, row);
    });
    core_->survey(survey.frame, survey.workers);
  }

  void run(Input& input, int y, const Row& row) override {
    Row changes = input.spare[0];
    if (core_->changes(y, input.worker, changes) == 1) changes.fill(changes[0]);
    sample_kernels().weigh_rows(input[y], 1, changes, 1 / 255.0F, false, size_.width, row);
    colour_kernels().clip(row, kMaxLight, size_.width, row);
  }

 private:
  Size size_;
  RowReader reader_;
  std::optional<Program> encode_;
  std::vector<Rows> spare_;
  KernelPtr smaa_;
  std::unique_ptr<Core> core_;
};

class OnCodes final : public CodeKernel {
 public:
  OnCodes(const Taa& taa, const Setup& setup)
      : format_(setup.format),
        black_(format_.rgb_to_codes().offset.r),
        gain_((format_.rgb_to_codes()(grey(1)).r - black_) / 255),
        smaa_(smaa_method::code_kernel(setup)),
        smoothed_(format_),
        rows_(setup.workers, Rows({format_.size.width, 1})),
        core_(make_core(taa.weights, setup, 1, [this](const FrameView& frame, int y, int /*worker*/, Planes& planes) {
          read(frame, y, planes);
        })) {}

  void survey(const Frame& frame, const FrameView& from, Workers& workers) override {
    smaa_->survey(frame, from, workers);
    workers.for_strips(format_.size.height, [&](int first, int end, int worker) {
      smaa_->run({frame, from, smoothed_.view(), first, end, worker});
      for (int y = first; y < end; ++y) read(smoothed_.view(), y, core_->smoothed());
    });
    core_->survey(frame, workers);
  }

  void run(const Strip& strip) override {
    copy_strip(strip);
    const Row row = rows_[strip.worker][0];
    for (int y = strip.first; y < strip.end; ++y) {
      core_->changes(y, strip.worker, row);
      sample_kernels().add_to_bytes(row[0], gain_, format_.size.width, strip.to.row(0, y));
    }
  }

 private:
  void read(const FrameView& frame, int y, Planes& planes) const {
    sample_kernels().scale_bytes(frame.row(0, y), 1 / gain_, -black_ / gain_, format_.size.width, planes[0][y]);
  }

  Format format_;
  float black_;
  float gain_;  ///< From display values to codes.
  CodeKernelPtr smaa_;
  OwnedFrame smoothed_;
  std::vector<Rows> rows_;
  std::unique_ptr<Core> core_;
};

}  // namespace

KernelPtr Taa::kernel(const Setup& setup) const { return std::make_unique<OnRows>(*this, setup); }

CodeKernelPtr Taa::code_kernel(const Setup& setup) const {
  return changes_luma_alone(setup.plan) ? std::make_unique<OnCodes>(*this, setup) : nullptr;
}

}  // namespace smashpost::effects::taa
