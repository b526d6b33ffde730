#include <algorithm>

#include "jobs/pictures/pictures.h"
#include "jobs/pictures/sheet.h"

namespace smashpost::pictures {
namespace {

constexpr int kPanel = 480;
constexpr int kGap = 24;
constexpr int kTop = 48;
constexpr std::array<Rgb, 3> kChannelInks{{{1, 0.3F, 0.3F}, {0.3F, 0.9F, 0.3F}, {0.4F, 0.55F, 1}}};

/// Across, down and towards the eye.
Rgb project(Rgb colour) {
  const Rgb c = colour - grey(0.5F);
  return {dot(c, {0.866F, 0, 0.5F}), dot(c, {-0.211F, -0.906F, 0.366F}), dot(c, {-0.453F, 0.423F, 0.785F})};
}

/// Each node where the LUT sends it, in that colour.
void draw_cube(Sheet& sheet, const Lut& lut, Point corner) {
  const auto place = [&](Rgb colour) {
    const Rgb p = project(colour) * (kPanel * 0.64F) + grey(kPanel / 2.0F);
    return Point{corner.x + p.r, corner.y + p.g};
  };
  for (const Rgb& from : Lut3d::identity(2).nodes) {
    for (int c = 0; c < 3; ++c) {
      Rgb to = from;
      to[c] = 1;
      sheet.line(place(from), place(to), from == Rgb{} ? kChannelInks[c] : grey(0.45F));
      if (from == Rgb{}) sheet.label(place(to * 1.07F), std::string(1, "RGB"[c]));
    }
  }
  std::vector<Rgb> nodes = lut.as_cube(16).nodes;
  for (Rgb& node : nodes) node = saturate(node);
  std::stable_sort(nodes.begin(), nodes.end(), [](Rgb a, Rgb b) { return project(a).b < project(b).b; });
  for (const Rgb& node : nodes) sheet.dot(place(node), 2.5F, node);
}

void draw_slices(Sheet& sheet, const Lut& lut, Point corner) {
  constexpr int kSide = kPanel / 4 - 4;
  for (int slice = 0; slice < 16; ++slice) {
    Image<Rgb> picture({kSide, kSide});
    for (int i = 0; i < kSide * kSide; ++i) {
      const auto [y, x] = std::div(i, kSide);
      const Rgb steps{static_cast<float>(x), static_cast<float>(kSide - 1 - y), static_cast<float>(slice)};
      picture.pixels[i] = lut.apply(steps / Rgb{kSide - 1, kSide - 1, 15}, Interpolation::kTrilinear);
    }
    const auto [row, column] = std::div(slice, 4);
    sheet.paste(picture,
                {corner.x + static_cast<float>(column) * kPanel / 4, corner.y + static_cast<float>(row) * kPanel / 4},
                picture.size());
  }
}

void draw_curves(Sheet& sheet, const Lut& lut, Point corner) {
  constexpr int kRamp = 24;
  const auto place = [&](float in, float out) {
    return Point{corner.x + in * kPanel, corner.y + (1 - saturate(out)) * (kPanel - kRamp - 8)};
  };
  for (const float at : {0.0F, 0.25F, 0.5F, 0.75F, 1.0F}) {
    sheet.line(place(at, 0), place(at, 1), grey(0.3F));
    sheet.line(place(0, at), place(1, at), grey(0.3F));
  }
  sheet.line(place(0, 0), place(1, 1), grey(0.45F));
  Image<Rgb> ramp({kPanel, 1});
  const auto input = [](int x) { return static_cast<float>(x) / (kPanel - 1); };
  for (int x = 0; x < kPanel; ++x) ramp.pixels[x] = lut.apply(grey(input(x)), Interpolation::kTrilinear);
  for (int c = 0; c < 3; ++c) {
    // Each is thinner than the last, so that all three show where they agree.
    for (int x = 1; x < kPanel; ++x)
      sheet.line(place(input(x - 1), ramp.pixels[x - 1][c]), place(input(x), ramp.pixels[x][c]), kChannelInks[c],
                 3 - c);
  }
  sheet.paste(ramp, {corner.x, corner.y + kPanel - kRamp}, {kPanel, kRamp});
}

}  // namespace

std::string plot_lut(const Lut& lut) {
  Sheet sheet({3 * kPanel + 4 * kGap, kTop + kPanel + kGap});
  Point corner{kGap, kTop};
  for (const auto& [draw, title] : {std::pair<decltype(&draw_cube), const char*>{draw_cube, "Where the colours go"},
                                    {draw_slices, "Slices by blue: red across, green up"},
                                    {draw_curves, "The grey axis"}}) {
    sheet.label({corner.x, kTop - 16}, title);
    draw(sheet, lut, corner);
    corner.x += kPanel + kGap;
  }
  return sheet.png();
}

}  // namespace smashpost::pictures
