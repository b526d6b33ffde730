#pragma once

#include <functional>
#include <span>
#include <vector>

#include "cpu/kernel.h"
#include "cpu/table_cache.h"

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

  /// With no `cache`, it makes all its tables anew.
  Program(std::span<const Step> steps, Precision precision, TableCache* cache = nullptr);
  Program(const LutMix& mix, TableCache& cache);
  /// One per-channel function, on rows of `width` pixels.
  Program(const Function& function, Precision precision, int width = 0);

  void run(const Run& pixels) const;
  void run(Input& input, int /*y*/, const Row& row) override { run({row, width_, input.spare}); }

  // What an effect folds itself from.

  /// Each channel of the result must depend on that channel alone.
  void curve(Function function);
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
  // These last only while the constructor folds the steps.
  TableCache* cache_ = nullptr;
  TableCache::Curves curves_name_;
  const Step* step_ = nullptr;
  int curves_in_step_ = 0;
};

}  // namespace smashpost::cpu
