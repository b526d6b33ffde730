#pragma once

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

  /// The light for row `y`. False, with nothing written, when none of it is above `faintest`.
  bool light_for(int y, float faintest, const Row& spare, const Row& light);

 protected:
  /// `stretch` takes a picture of size `small` to the frame's.
  AddedLight(const Setup& setup, Size small, Separable stretch, float strength);

  /// The input with the HUD black. A row lasts until the next but one is asked for, and uses the last two spare rows.
  struct Scene {
    Row operator[](int y) const;

    HudRows hud;
    int width;
    Input& input;
  };
  [[nodiscard]] Scene without_hud(Input& input) const { return {HudRows(input.job->hud, size_), size_.width, input}; }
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
