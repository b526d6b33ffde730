#pragma once

#include "cpu/kernels/codes.h"
#include "cpu/resampler.h"
#include "screen/rows.h"

namespace smashpost::cpu {

/// A kernel that works out a small picture of light in its survey, and adds it stretched over the frame.
///
/// Its survey may hold rows of the input that are at most kSurveyRows from the middle one.
class AddedLight : public Kernel {
 public:
  static constexpr int kSurveyRows = 4;
  /// It moves even black by under a tenth of an 8-bit code.
  static constexpr float kFaintest = 2e-5F;

  void run(Input& input, int y, const Row& row) final;
  AddedLight* added_light() final { return this; }

  /// Pixels are lit or unlit in runs of this many.
  static constexpr int kRun = 64;

  /// One thread's view of the light at the frame's size. It stretches each row of the small picture across only once.
  class Stretched {
   public:
    explicit Stretched(AddedLight& light);

    /// Call it ahead of each frame.
    void forget() { ring_.clear(); }
    /// The light for row `y`. It lasts until that of the next row but one is asked for. Each of `lit` stands for a run
    /// of pixels, and is set if any of them gets more than kFaintest.
    LightTaps taps_for(int y, std::vector<uint8_t>& lit);

   private:
    static constexpr int kRows = 5;

    AddedLight& light_;
    Ring ring_;
    Image<uint8_t> lit_;  ///< For each row of the ring.
  };

 protected:
  /// `stretch` takes a picture of size `small` to the frame's, with at most three taps down.
  AddedLight(const Setup& setup, Size small, Separable stretch, float strength);

  /// The input with the HUD black. A row lasts until the next but one is asked for, and uses the last two spare rows.
  struct Scene {
    Row operator[](int y) const;

    HudRows hud;
    int width;
    Input& input;
  };
  [[nodiscard]] Scene without_hud(Input& input) const { return {HudRows(input.frame->hud, size_), size_.width, input}; }
  /// Call it when row `y` of `light_` is final.
  void note_row(int y);

  Size size_;
  Rows light_;

 private:
  Separable stretch_;
  float strength_;
  std::vector<float> peaks_;  ///< Of each row of `light_`.
};

}  // namespace smashpost::cpu
