#include "engine/bake.h"

#include "base/error.h"
#include "cpu/program.h"
#include "effects/game_bloom/game_bloom.h"

namespace smashpost {

using effects::game_bloom::GameBloom;

void bake(const Plan& plan, Table table, int size, std::span<float> rgb) {
  const auto& steps = plan.steps;
  const auto bloom =
      table == Table::kWhole ? steps.end() : std::find_if(steps.begin(), steps.end(), effect_in<GameBloom>);
  for (auto step = steps.begin(); step != steps.end(); ++step) {
    if (step != bloom && step->traits.reach != Reach::kColour)
      throw UsageError("a table cannot hold {}: it depends on more than a pixel's colour", step->label);
  }
  if (table != Table::kWhole && bloom == steps.end())
    throw UsageError("that table needs the game's bloom; set bloom=game");

  std::span<const Step> part;
  if (table == Table::kWhole || table == Table::kScene) part = {steps.begin(), bloom};
  if (table == Table::kFinish) part = {bloom + 1, steps.end()};
  const cpu::Program program(part, cpu::Precision::kFine);
  const auto first_step = [&](Rgb node) {
    if (table == Table::kBright) return effect_in<GameBloom>(*bloom)->bright_part(node);
    if (table == Table::kGlow) return GameBloom::glow_of(node) * effect_in<GameBloom>(*bloom)->strength;
    return table == Table::kFinish ? node * node : node;
  };
  cpu::Rows rows({size, 3});
  const cpu::Row row = rows[2];
  auto out = rgb.begin();
  for (int line = 0; line < size * size; ++line) {
    const int blue = line / size;
    for (int x = 0; x < size; ++x) {
      const Rgb node{static_cast<float>(x), static_cast<float>(line % size), static_cast<float>(blue)};
      const Rgb colour = first_step(node / static_cast<float>(size - 1));
      for (int c = 0; c < 3; ++c) row[c][x] = colour[c];
    }
    program.run({row, size, rows});
    for (int i = 0; i < size * 3; ++i) *out++ = row[i % 3][i / 3];
  }
}

}  // namespace smashpost
