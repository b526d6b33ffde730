#include "jobs/fit_lut.h"

#include "config/lut_settings.h"
#include "jobs/snapshot.h"
#include "lut/fit.h"
#include "screen/settings.h"

namespace smashpost {
namespace {

/// The pixels of both pictures, less the HUD's.
std::vector<Observation> pair_up(const std::string& screenshot, const std::string& edited, const Settings& settings,
                                 const Log& log) {
  Recipe recipe;
  ScreenSettings screen = settings.of<ScreenSettings>();
  if (!screen.hud.given) screen.hud = HudSettings::parse("game");
  recipe.settings.backend = BackendChoice::kCpu;
  Snapshot first(screenshot, recipe, log);
  const Image<Rgb> before = first.render(recipe.settings, Snapshot::Values::kDisplay);
  const Image<Rgb> after = Snapshot(edited, recipe, log).render(recipe.settings, Snapshot::Values::kDisplay);
  if (after.size() != before.size()) {
    throw Error("{}: it is {}x{} and {} is {}x{}; the edit must not crop or scale the screenshot", edited, after.width,
                after.height, screenshot, before.width, before.height);
  }
  recipe.settings.of<ScreenSettings>() = screen;
  const Mask kept = first.mask(recipe.settings);
  std::vector<Observation> pixels;
  for (size_t i = 0; i < before.pixels.size(); ++i) {
    if (kept.pixels[i] == 0) pixels.push_back({before.pixels[i], after.pixels[i]});
  }
  if (pixels.empty())
    throw Error("{}: -hud covers the whole picture, which leaves no pixel to fit the LUT to", screenshot);
  return pixels;
}

}  // namespace

Lut3d fit_lut_to_edit(const std::string& screenshot, const std::string& edited, const Settings& settings,
                      bool for_stage, int size, const Log& log) {
  const std::vector<Observation> pixels = pair_up(screenshot, edited, settings, log);
  const LutSettings& luts = settings.of<LutSettings>();
  const Fit fit = for_stage ? fit_stage_lut(pixels, BakedLut::load(luts.baked, luts.reading, log), size)
                            : fit_display_lut(pixels, size);
  log.info("mean error {:.2f} over 255, on {} pixels", fit.mean_error, pixels.size());
  if (fit.mean_error > 2.5 || fit.share_far > 0.01) {
    log.warn(
        "{}: the edit is not a pure colour change ({:.1f}% of its pixels are far off); a LUT cannot blur, paint or add "
        "a vignette, so leave such areas out with -hud",
        edited, fit.share_far * 100);
  }
  return fit.cube;
}

}  // namespace smashpost
