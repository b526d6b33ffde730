#include "cpu/program.h"

#include "color/transfer.h"
#include "cpu/kernels/colour.h"
#include "cpu/kernels/samples.h"

namespace smashpost::cpu {
namespace {

using Run = Program::Run;

struct TermTables {
  std::shared_ptr<const ShaperTable> shaper;
  std::shared_ptr<const CubeTable> cube;
  float weight = 1;
};

Program::Operation curve_operation(std::shared_ptr<const CurveTable> table) {
  return [table = std::move(table)](const Run& run) { colour_kernels().curve(run.row, *table, run.n); };
}

/// The mix as one cube, where all its terms are small cubes with the same nodes. That gives the same colours, with one
/// look-up in place of several.
LutMix merged(const LutMix& mix) {
  constexpr int kLargest = 17;
  const auto fits = [&](const LutMix::Term& term) {
    const std::optional<Lut3d>& cube = term.lut->cube;
    const std::optional<Lut3d>& first = mix.terms.front().lut->cube;
    return !term.lut->shaper && cube && first && cube->size <= kLargest && cube->size == first->size &&
           cube->domain == first->domain;
  };
  if (mix.terms.size() < 2 || !std::ranges::all_of(mix.terms, fits)) return mix;
  Lut3d sum = *mix.terms.front().lut->cube;
  for (size_t i = 0; i < sum.nodes.size(); ++i) {
    sum.nodes[i] = {};
    for (const LutMix::Term& term : mix.terms) sum.nodes[i] = sum.nodes[i] + term.lut->cube->nodes[i] * term.weight;
  }
  return {{{std::make_shared<Lut>(Lut{std::nullopt, std::move(sum)})}}, mix.input_weight, mix.interpolation};
}

Program::Operation lut_operation(const LutMix& mix, TableCache& cache) {
  std::vector<TermTables> terms;
  terms.reserve(mix.terms.size());
  for (const LutMix::Term& term : mix.terms)
    terms.push_back({cache.shaper(term.lut), cache.cube(term.lut), term.weight});
  return
      [terms = std::move(terms), input_weight = mix.input_weight, interpolation = mix.interpolation](const Run& run) {
        const auto& [row, n, spare] = run;
        const auto look_up = [&](const TermTables& term, const Row& colours, int count) {
          if (term.shaper) colour_kernels().shaper(colours, *term.shaper, count);
          if (term.cube) colour_kernels().cube(colours, *term.cube, interpolation, count);
        };
        const auto weigh_row = sample_kernels().weigh_row;
        if (terms.size() == 1 && terms[0].weight == 1 && input_weight == 0) return look_up(terms[0], row, n);
        const Row sum = spare[0];
        weigh_row(row, input_weight, false, n, sum);
        for (const TermTables& term : terms) {
          const bool last = &term == &terms.back();
          const Row looked_up = last ? row : spare[1];
          if (!last) weigh_row(row, 1, false, n, looked_up);
          look_up(term, looked_up, n);
          weigh_row(looked_up, term.weight, true, n, sum);
        }
        weigh_row(sum, 1, false, n, row);
      };
}

}  // namespace

Program::Program(std::span<const Step> steps, Precision precision, TableCache* cache)
    : precision_(precision), width_(steps.empty() ? 0 : steps.front().input.width), curves_name_{{}, precision} {
  TableCache own;
  cache_ = cache != nullptr ? cache : &own;
  for (const Step& step : steps) {
    step_ = &step;
    curves_in_step_ = 0;
    step.effect->fold(*this);
  }
  bake_curves();
  cache_ = nullptr;
}

Program::Program(const Function& function, Precision precision, int width) : precision_(precision), width_(width) {
  operations_.push_back(curve_operation(std::make_shared<const CurveTable>(function, precision)));
}

Program::Program(const LutMix& mix, TableCache& cache) : precision_(Precision::kUsual), width_(0) {
  if (!mix.terms.empty()) operations_.push_back(lut_operation(merged(mix), cache));
}

void Program::curve(Function function) {
  curves_.push_back(std::move(function));
  curves_name_.parts.emplace_back(*step_, curves_in_step_++);
}

void Program::gain(float factor) {
  if (curves_.empty()) return affine(Affine::scaling(grey(factor)));
  curve([factor](Rgb c) { return each(c * factor, [](float v) { return std::min(v, kMaxLight); }); });
}

void Program::affine(const Affine& matrix) {
  add([matrix](const Run& run) { colour_kernels().affine(run.row, matrix, run.n, run.row); });
}

void Program::clip(float peak) {
  // A table that interpolates would round the corner off.
  if (precision_ == Precision::kQuick && !curves_.empty())
    return curve([peak](Rgb c) { return saturate(c / peak) * peak; });
  add([peak](const Run& run) { colour_kernels().clip(run.row, peak, run.n, run.row); });
}

void Program::lut(const LutMix& mix) {
  if (mix.per_channel() && !curves_.empty()) return curve([mix](Rgb colour) { return mix.apply(colour); });
  if (!mix.terms.empty()) add(lut_operation(merged(mix), *cache_));
}

void Program::add(Operation operation) {
  bake_curves();
  operations_.push_back(std::move(operation));
}

void Program::bake_curves() {
  if (curves_.empty()) return;
  const auto all_curves = [&](Rgb colour) {
    for (const Function& function : curves_) colour = function(colour);
    return colour;
  };
  operations_.push_back(curve_operation(cache_->curve(curves_name_, all_curves)));
  curves_name_.parts.clear();
  curves_.clear();
}

void Program::run(const Run& pixels) const {
  for (const Operation& operation : operations_) operation(pixels);
}

}  // namespace smashpost::cpu
