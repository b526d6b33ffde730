#pragma once

#include <functional>
#include <span>
#include <vector>

#include "cpu/kernel.h"
#include "cpu/tables.h"
#include "lut/mix.h"

namespace smashpost::cpu {

inline bool maps_colours(const Step& step) { return step.traits.reach == Reach::kColour; }

/// The quick tables err by less than 8-bit input does.
inline Precision precision_for(const Plan& plan) {
  if (plan.output.layout->depth > 10) return Precision::kFine;
  return plan.input.layout->depth == 8 && plan.output.layout->depth == 8 ? Precision::kQuick : Precision::kUsual;
}

/// A run of colour effects, compiled to a few kernel calls. Neighbouring per-channel curves fold into one table.
class Program final : public Kernel {
 public:
  /// The pixels that an operation works on.
  struct Run {
    const Row& row;
    int n;
    Rows& spare;  ///< Scratch: two rows as wide as `row`.
  };
  using Operation = std::function<void(const Run&)>;
  using Function = std::function<Rgb(Rgb)>;

  Program(std::span<const Step> steps, Precision precision);
  /// One per-channel function, on rows of `width` pixels.
  Program(Function function, Precision precision, int width = 0);

  void run(const Run& pixels) const;
  void run(Input& input, int /*y*/, const Row& row) override { run({row, width_, input.spare}); }

  // What an effect folds itself from.

  /// Each channel of the result must depend on that channel alone.
  void curve(Function function) { curves_.push_back(std::move(function)); }
  /// Any function, a pixel at a time.
  void each_pixel(Function function);
  void gain(float factor);
  void affine(const Affine& matrix);
  void clip(float peak);
  void lut(const LutMix& mix);
  void add(Operation operation);

 private:
  void bake_curves();

  Precision precision_;
  int width_;
  std::vector<Function> curves_;  ///< Held back until something else needs their result.
  std::vector<Operation> operations_;
};

}  // namespace smashpost::cpu
