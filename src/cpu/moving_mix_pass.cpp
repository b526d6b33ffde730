#include "cpu/code_table.h"
#include "lut/mix_line.h"

namespace smashpost::cpu {
namespace {

/// The place of the last named step, if that is a mix of LUTs and nothing follows it but the way back to display
/// values.
std::optional<size_t> place_of_mix(Steps steps) {
  const auto mix = std::find_if(steps.rbegin(), steps.rend(), [](const Step& step) { return !step.label.empty(); });
  if (mix == steps.rend() || !mix->needs.mix || steps.back().traits.gives != Space::kDisplay) return std::nullopt;
  return std::ranges::all_of(steps, maps_colours) ? std::optional(steps.rend() - mix - 1) : std::nullopt;
}

/// The table holds no value outside 0..1.
bool stays_in_range(const LutMix& mix) {
  const auto inside = [](Rgb value) { return saturate(value) == value; };
  return std::ranges::all_of(mix.terms, [&](const LutMix::Term& term) {
    const Lut& lut = *term.lut;
    return lut.cube ? std::ranges::all_of(lut.cube->nodes, inside)
                    : lut.shaper && std::ranges::all_of(lut.shaper->entries, inside);
  });
}

class MovingMixPass final : public AdjustablePass {
 public:
  MovingMixPass(const PassSetup& setup, Steps steps, size_t place, MixLine line)
      : before_(steps.begin(), steps.begin() + static_cast<ptrdiff_t>(place)),
        line_(std::move(line)),
        ahead_(setup, before_),
        ends_{Program(line_.first, setup.cache), Program(line_.second, setup.cache)},
        table_(kColumnEntries, 2 * kColumnEntries, std::bind_front(&MovingMixPass::fill, this)),
        blend_{0, steps[place].traits.gives == Space::kGraded, setup.plan.keeps_excess(),
               setup.plan.input.codes_to_rgb(), setup.plan.output.rgb_to_codes()},
        words_(setup.workers.count(), WordRows(setup.plan.input.size.width)) {}

  bool adjust(Steps steps) override {
    if (place_of_mix(steps) != before_.size() ||
        !std::ranges::equal(steps.first(before_.size()), before_, &Step::equals))
      return false;
    const std::optional<float> share = line_.share_of(steps[before_.size()].needs.mix.value_or(LutMix()));
    blend_.share = share.value_or(blend_.share);
    return share.has_value();
  }

  void run(const Strip& strip) override {
    const Layout& layout = *strip.from.format.layout;
    WordRows& words = words_[strip.worker];
    for (int y = strip.first; y < strip.end; y += 1 << layout.chroma_y) {
      const int count = std::min(1 << layout.chroma_y, strip.end - y);
      for (int i = 0; i < count; ++i) code_kernels().read_keys(strip.from, y + i, words[i]);
      code_kernels().blend_grades(table_, blend_, layout.chroma_x > 0, count, strip.from.format.size.width, words);
      code_kernels().write_entries(words[0], words[count - 1], strip.to, y);
    }
  }

 private:
  void fill(int second, int third, uint32_t* column) const {
    Rows rows = CodeProgram::column(kColumnEntries, 1, second, third);
    ahead_.run_steps(rows, kColumnEntries);
    const Row copy = rows[CodeProgram::kSource];
    for (int end = 0; end < 2; ++end) {
      for (int c = 0; c < 3; ++c) std::copy_n(rows[CodeProgram::kResult][c], kColumnEntries, copy[c]);
      ends_[end].run({copy, kColumnEntries, rows});
      code_kernels().make_grades(copy, kColumnEntries, column + end);
    }
  }

  std::vector<Step> before_;
  MixLine line_;
  CodeProgram ahead_;
  std::array<Program, 2> ends_;
  CodeTable table_;
  GradeBlend blend_;
  std::vector<WordRows> words_;
};

}  // namespace

std::unique_ptr<AdjustablePass> moving_mix_pass(const PassSetup& setup, Steps steps, Steps earlier) {
  const std::optional<size_t> place = place_of_mix(steps);
  if (!CodeTable::suits(setup.plan) || setup.plan.input.layout->depth != 8 || !place || place != place_of_mix(earlier))
    return nullptr;
  const auto mix_in = [&](Steps own) { return own[*place].needs.mix.value_or(LutMix()); };
  const std::optional<MixLine> line = MixLine::through(mix_in(earlier), mix_in(steps));
  if (!line || !stays_in_range(line->first) || !stays_in_range(line->second) ||
      !std::ranges::equal(steps.first(*place), earlier.first(*place), &Step::equals))
    return nullptr;
  auto pass = std::make_unique<MovingMixPass>(setup, steps, *place, *line);
  return pass->adjust(steps) ? std::move(pass) : nullptr;
}

}  // namespace smashpost::cpu
