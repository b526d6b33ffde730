#include "effects/depth_of_field/depth_of_field.h"

#include "base/error.h"
#include "effects/depth_of_field/depth.h"
#include "vulkan/chain.h"

namespace smashpost::effects::depth_of_field {

void DepthOfField::declare(OptionTable& table, Settings& settings) {
  auto& s = settings.of<DepthOfField>();
  table.add(
      group::kDepthOfField,
      {choice_option("dof", s.mode, std::array{"auto", "off", "lens", "manual"},
                     "Add depth of field, using the distances from -depth or from an EXR's Z channel. lens models a "
                     "camera, and manual uses -dof-near and -dof-far. auto is lens when -depth is given."),
       file_option("depth", s.depth,
                   "Read each pixel's distance from the camera from a video, an image sequence or a still."),
       number_option("depth-scale", s.depth_scale, -1e6, 1e6,
                     "Say how many metres a depth value of 1 stands for. In an integer picture, that value is white."),
       automatic_option("dof-focus", s.focus, 0.01, 1e6,
                        "Set the distance that is in focus, in metres. auto focuses on the centre of the picture."),
       number_option("dof-focal-length", s.focal_length, 1, 2000,
                     "Set the focal length of the lens in millimetres, for a sensor that is 24 mm high."),
       number_option("dof-fstop", s.f_stop, 0.1, 1000, "Set the f-number of the lens. A smaller number blurs more."),
       number_option("dof-coc", s.sharp_circle, 0, 10,
                     "Set the largest circle of confusion that still counts as sharp, in millimetres."),
       numbers_option(
           "dof-near", s.in_front, 0, 1e6, "START,SPAN",
           "With -dof manual, the blur starts START metres in front of the focus, and grows over SPAN metres."),
       numbers_option("dof-far", s.behind, 0, 1e6, "START,SPAN",
                      "With -dof manual, the blur starts START metres behind the focus, and grows over SPAN metres."),
       automatic_option("dof-max-blur", s.max_blur, 0, 256,
                        "Limit the width of the blur, in pixels. auto is 64 for lens and 20 for manual, and is larger "
                        "for frames above 1080 lines."),
       choice_option("dof-bokeh", s.pentagon, std::array{"round", "pentagon"},
                     "Choose the shape of the aperture, which is the shape that blurred highlights take."),
       number_option("dof-feather", s.feather, 0, 5, "Soften the edges of the pentagon bokeh by this amount.")});
}

void DepthOfField::plan(Request& request) {
  if (const auto& own = request.settings.of<DepthOfField>(); own.enabled()) request.add(own, "depth of field");
}

void DepthOfField::measure(const Plan& plan, Frame& frame, ByType& /*history*/) const {
  if (!frame.depth)
    throw Error("depth of field needs depth: give the filter depth=FILE, or the library a SMASHPOST_SIDE_DEPTH frame");
  constexpr float kSensorHeight = 24;  // Millimetres.
  const auto lines = static_cast<float>(plan.output.size.height);
  const float to_radius = lines / kSensorHeight / 2;
  auto& lens = frame.notes.of<Focus>();
  lens.metres = std::make_shared<Image<float>>(depth_in_metres(*frame.depth, depth_scale));
  lens.distance = focus.value_or(autofocus(*lens.metres));
  lens.at_infinity =
      focal_length * focal_length / (f_stop * std::max(lens.distance * 1000 - focal_length, 1.0F)) * to_radius;
  lens.sharp = sharp_circle * to_radius;
  lens.widest = max_blur.value_or((mode == Mode::kManual ? 20.0F : 64.0F) * std::clamp(lines / 1080, 1.0F, 4.0F)) / 2;
}

Image<float> DepthOfField::spread(const Image<float>& tiles, int reach) {
  const auto along = [reach](const Image<float>& from, int dx, int dy) {
    return drawn(from.size(), [&](int x, int y) {
      float least = 0;
      for (int i = -reach; i <= reach; ++i) least = std::min(least, from.clamped(x + i * dx, y + i * dy));
      return least;
    });
  };
  return along(along(tiles, 1, 0), 0, 1);
}

void DepthOfField::draw(vulkan::Chain& chain) const {
  using namespace vulkan;
  const Size size = chain.size();
  const auto& lens = chain.frame().notes.of<Focus>();
  Pass& pass = chain.pass();
  pl_tex metres = chain.store().scratch().upload(chain.gpu(), "r32f", lens.metres->size(), lens.metres->pixels.data());
  const Glsl distance = pass.call("depth_of_field:depth_at", kPos, metres, size);
  const Glsl radius =
      mode == Mode::kManual
          ? pass.call("depth_of_field:manual", distance, lens.distance, in_front, behind, lens.widest)
          : pass.call("depth_of_field:thin_lens", distance, lens.distance, lens.at_infinity, lens.sharp, lens.widest);
  pass.add("color.a = " + radius.text);
  std::array<pl_tex, kLevels> levels{chain.texture()};
  for (size_t i = 1; i < levels.size(); ++i) {
    const Size half = shrunk(size_of(levels[i - 1]), 2);
    levels[i] = chain.draw(Pass::from("tap", Filtered{levels[i - 1]}, half), half);
  }
  const Size tiles = tiles_over(size, kTile);
  const int reach = tile_reach(lens);
  pl_tex nearest =
      chain.draw(Pass::from("depth_of_field:widest_near", levels[0], Whole{size}, kTile, 0, kTile - 1), tiles);
  nearest = chain.draw(Pass::from("depth_of_field:widest_near", nearest, Whole{tiles}, 1, Count{-reach}, Count{reach}),
                       tiles);
  chain.start(Pass::from("depth_of_field:defocus", levels[0], levels[1], levels[2], levels[3], nearest, size, pentagon,
                         feather),
              size);
}

}  // namespace smashpost::effects::depth_of_field
