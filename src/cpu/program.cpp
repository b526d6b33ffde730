#include "cpu/program.h"

#include <optional>

#include "cpu/kernels/colour.h"
#include "cpu/kernels/film.h"
#include "cpu/kernels/samples.h"

namespace smashpost::cpu {
namespace {

using Curve = std::function<Rgb(Rgb)>;
using Run = Program::Run;

struct TermTables {
  std::optional<ShaperTable> shaper;
  std::optional<CubeTable> cube;
  float weight = 1;
};

Program::Operation lut_operation(const LutMix& mix) {
  std::vector<TermTables> terms(mix.terms.size());
  for (size_t i = 0; i < terms.size(); ++i) {
    const Lut& lut = *mix.terms[i].lut;
    if (lut.shaper) terms[i].shaper.emplace(*lut.shaper);
    if (lut.cube) terms[i].cube.emplace(*lut.cube);
    terms[i].weight = mix.terms[i].weight;
  }
  return
      [terms = std::move(terms), input_weight = mix.input_weight, interpolation = mix.interpolation](const Run& run) {
        const auto& [row, n, spare, place] = run;
        const auto weigh_row = sample_kernels().weigh_row;
        const Row sum = spare[0];
        weigh_row(row, input_weight, false, n, sum);
        for (const TermTables& term : terms) {
          const bool last = &term == &terms.back();
          const Row looked_up = last ? row : spare[1];
          if (!last) weigh_row(row, 1, false, n, looked_up);
          if (term.shaper) colour_kernels().shaper(looked_up, *term.shaper, n);
          if (term.cube) colour_kernels().cube(looked_up, *term.cube, interpolation, n);
          weigh_row(looked_up, term.weight, true, n, sum);
        }
        weigh_row(sum, 1, false, n, row);
      };
}

/// Collects operations, holding per-channel steps back until something else needs their result.
class Compiler {
 public:
  explicit Compiler(int curve_bits) : curve_bits_(curve_bits) {}

  void operator()(const stage::Linearise& stage) { curve(stage); }
  void operator()(const stage::Undo& stage) {
    if (!stage.baked.inverse) return curve(stage);
    curve(unbrighten);
    lut({{{stage.baked.inverse}}});
    curve(from_lut_input);
  }
  void operator()(const stage::Exposure& stage) {
    curves_.empty() ? affine(Affine::scaling(grey(stage.gain))) : curve(stage);
  }
  void operator()(const stage::AutoExposure& /*stage*/) {
    add([](const Run& run) { sample_kernels().weigh_row(run.row, run.place.exposure, false, run.n, run.row); });
  }
  void operator()(const stage::LogLut& stage) {
    curve(log_encode);
    lut(stage.grade);
    curve(log_decode);
  }
  void operator()(const stage::ToneMap& stage) {
    if (stage.mapper == ToneMapper::kAgx || stage.mapper == ToneMapper::kAgxPunchy)
      return add_agx(stage.mapper == ToneMapper::kAgxPunchy);
    if (stage.mapper == ToneMapper::kPbrNeutral)
      return add([](const Run& run) { colour_kernels().pbr_neutral(run.row, run.n); });
    if (stage.mapper != ToneMapper::kNone) curve(stage);
  }
  void operator()(const stage::ColourMatrix& stage) {
    affine(stage.matrix);
    clip(stage.peak);
  }
  void operator()(const stage::FinalPass& stage) {
    curve(to_lut_input);
    lut(stage.grade);
    curve(brighten);
  }
  void operator()(const stage::Encode& stage) {
    curve(stage::Encode{false});
    // Clipping after the table, not in it, keeps the corner at white sharp.
    if (stage.clip) clip(1);
  }
  void operator()(const stage::DisplayLut& stage) { lut(stage.grade); }
  void operator()(const stage::Vignette& stage) {
    add([stage](const Run& run) {
      film_kernels().vignette(run.row, stage.settings, {run.n, run.place.height}, run.place.y);
    });
  }
  void operator()(const stage::Grain& stage) {
    add([stage](const Run& run) {
      film_kernels().grain(run.row, stage.settings, run.n, run.place.y, run.place.frame);
    });
  }

  std::vector<Program::Operation> finish() {
    bake_curves();
    return std::move(operations_);
  }

 private:
  void curve(Curve function) { curves_.push_back(std::move(function)); }

  void affine(const Affine& matrix) {
    add([matrix](const Run& run) { colour_kernels().affine(run.row, matrix, run.n, run.row); });
  }

  void clip(float peak) {
    add([peak](const Run& run) { colour_kernels().clip(run.row, peak, run.n, run.row); });
  }

  void add_agx(bool punchy) {
    affine(agx::kInset);
    curve(agx::curve);
    if (punchy) {
      add([](const Run& run) { colour_kernels().affine(run.row, agx::kPunchGrey, run.n, run.spare[0]); });
      curve([](Rgb c) { return pow(c, agx::kPunchPower) * agx::kPunchSaturation; });
      add([](const Run& run) { sample_kernels().weigh_row(run.spare[0], 1, true, run.n, run.row); });
    }
    affine(agx::kOutset);
    curve([](Rgb c) { return pow(c, agx::kGamma); });
    affine(agx::kToRec709);
    clip(1);
  }

  void lut(const LutMix& mix) {
    if (mix.per_channel() && !curves_.empty()) return curve([mix](Rgb colour) { return mix.apply(colour); });
    if (!mix.terms.empty()) add(lut_operation(mix));
  }

  void add(Program::Operation operation) {
    bake_curves();
    operations_.push_back(std::move(operation));
  }

  void bake_curves() {
    if (curves_.empty()) return;
    const auto all_curves = [&](Rgb colour) {
      for (const Curve& function : curves_) colour = function(colour);
      return colour;
    };
    operations_.emplace_back([table = CurveTable(all_curves, curve_bits_)](const Run& run) {
      colour_kernels().curve(run.row, table, run.n);
    });
    curves_.clear();
  }

  int curve_bits_;
  std::vector<Curve> curves_;
  std::vector<Program::Operation> operations_;
};

}  // namespace

Program::Program(std::span<const Step> steps, int output_depth) {
  Compiler compiler(output_depth > 10 ? 12 : 8);
  for (const Step& step : steps) {
    std::visit(
        [&](const auto& stage) {
          if constexpr (std::is_invocable_v<Compiler, decltype(stage)>) compiler(stage);
        },
        step.stage);
  }
  operations_ = compiler.finish();
}

bool Program::takes(const Stage& stage) {
  return std::visit([](const auto& one) { return std::is_invocable_v<Compiler, decltype(one)>; }, stage);
}

bool Program::needs_place(const Plan& plan) {
  return plan.find<stage::AutoExposure>() != nullptr || plan.find<stage::Vignette>() != nullptr ||
         plan.find<stage::Grain>() != nullptr;
}

void Program::run(const Run& pixels) const {
  for (const Operation& operation : operations_) operation(pixels);
}

}  // namespace smashpost::cpu
