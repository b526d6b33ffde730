#include "color/final_pass.h"
#include "color/transfer.h"
#include "effects/tone_mappers/mappers.h"
#include "jobs/pictures/pictures.h"
#include "jobs/pictures/sheet.h"

namespace smashpost::pictures {

std::string show_stages(Snapshot& snapshot, Settings settings) {
  const auto until = [&](Part last) {
    settings.last_part = last;
    return snapshot.render(settings, Snapshot::Values::kLinear);
  };
  const Image<Rgb> base = until(Part::kScene);
  const std::string before_bloom = snapshot.plan().description;
  const Image<Rgb> lit = until(Part::kBloom);
  const bool has_bloom = snapshot.plan().description != before_bloom;
  Image<Rgb> bloom = lit;
  for (size_t i = 0; i < bloom.pixels.size(); ++i) bloom.pixels[i] = lit.pixels[i] - base.pixels[i];
  Image<Rgb> graded = until(Part::kTone);
  const bool has_lut = settings.of<ToneMapper>() == ToneMapper::kGame;
  const float gain = has_lut ? brighten(grey(1)).r : 1;
  for (Rgb& pixel : graded.pixels) pixel = pixel / gain;
  const Image<Rgb> finished = until(Part::kDisplay);

  constexpr int kGap = 8;
  constexpr int kTop = 36;
  const double scale =
      std::clamp(std::max(base.width, base.height), 320, 640) / static_cast<double>(std::max(base.width, base.height));
  const Size panel{std::max(static_cast<int>(base.width * scale), 1),
                   std::max(static_cast<int>(base.height * scale), 1)};
  const int pitch = std::max(panel.width, 200) + kGap;
  Sheet sheet({5 * pitch + kGap, kTop + panel.height + kGap});
  Point corner{kGap, kTop};
  const auto add = [&](Image<Rgb> picture, const char* title) {
    for (Rgb& pixel : picture.pixels) pixel = srgb_encode(saturate(pixel));
    sheet.label({corner.x, kTop - 12}, title);
    sheet.paste(picture, corner, panel);
    corner.x += static_cast<float>(pitch);
  };
  add(base, "Base");
  add(bloom, has_bloom ? "Bloom alone" : "Bloom alone (off)");
  add(lit, "With bloom");
  add(graded, has_lut ? "LUT" : "Tone mapper");
  add(finished, "Final");
  return sheet.png();
}

}  // namespace smashpost::pictures
