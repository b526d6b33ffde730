#include "options/effects.h"

#include "options/special.h"

namespace smashpost {
namespace {

std::vector<Option> dof_options(DofSettings& s) {
  return {
      choice_option("dof", s.mode, std::array{"auto", "off", "lens", "manual"},
                    "Depth of field, from -depth or an EXR's Z channel. auto is lens when -depth is given"),
      file_option("depth", s.depth, "A video, sequence or still of the distance from the camera"),
      number_option("depth-scale", s.depth_scale, -1e6, 1e6,
                    "Metres for a depth of 1, or for an integer picture's white"),
      automatic_option("dof-focus", s.focus, 0.01, 1e6,
                       "The distance in focus, in metres. auto is the depth at the picture's centre"),
      number_option("dof-focal-length", s.focal_length, 1, 2000, "In millimetres, on a sensor 24 mm high"),
      number_option("dof-fstop", s.f_stop, 0.1, 1000, "The f-number; smaller blurs more"),
      number_option("dof-coc", s.sharp_circle, 0, 10, "The blur circle that still counts as sharp, in millimetres"),
      numbers_option("dof-near", s.near, 0, 1e6, "START,SPAN",
                     "For manual: metres before the focus where blur starts, and over which it grows"),
      numbers_option("dof-far", s.far, 0, 1e6, "START,SPAN", "The same behind the focus"),
      automatic_option(
          "dof-max-blur", s.max_blur, 0, 256,
          "The widest blur circle in pixels. auto is 64 for lens and 20 for manual, and more above 1080 lines"),
      choice_option("dof-bokeh", s.pentagon, std::array{"round", "pentagon"}, "The aperture's shape"),
      number_option("dof-feather", s.feather, 0, 5, "Softens the pentagon's edges"),
  };
}

std::vector<Option> motion_blur_options(MotionBlurSettings& s) {
  return {
      flag_option("motion-blur", s.enabled, "Blur along the optical flow, or along -motion"),
      number_option("motion-blur-framerate", s.framerate, 1, 100000, "The shutter is open for 1 / X seconds"),
      integer_option("motion-blur-samples", s.samples, 1, 256, "Taps along each streak"),
      number_option("motion-blur-randomness", s.randomness, 0, 1, "Scatters the taps, which trades ghosts for noise"),
      number_option("motion-blur-min", s.min_distance, 0, 10,
                    "Motion under this share of the picture a frame is not blurred"),
      number_option("motion-blur-max", s.max_distance, 0, 10, "Motion over this share is blurred no further"),
      number_option("motion-blur-radial", s.radial, -1, 1,
                    "Adds a streak away from the centre, as a share of the distance to it"),
  };
}

std::vector<Option> lens_options(LensSettings& s) {
  return {
      number_option("lens-distortion", s.distortion, -2, 2, "Barrel above 0, pincushion below"),
      number_option("lens-dispersion", s.dispersion, -2, 2,
                    "Chromatic aberration: how much more blue is bent than red"),
      number_option("lens-scale", s.scale, 0.1, 10, "Under 1 zooms in, to hide the edges that distortion brings in"),
  };
}

std::vector<Option> light_options(ToneSettings& tone, BloomSettings& bloom) {
  return {
      automatic_option("exposure", tone.exposure, 0, 1e5, "A linear factor, or auto"),
      number_option("exposure-key", tone.key, 0.001, 100,
                    "For auto: the level that the log-average luminance is brought to"),
      number_option("exposure-speed", tone.speed, 0, 1e5,
                    "For auto: each frame closes 1 - exp(-seconds * X) of the gap"),
      choice_option("bloom", bloom.mode, kBloomNames,
                    "auto is game for linear and render sources, and off for gameplay"),
      automatic_option("bloom-strength", bloom.strength, 0, 100,
                       "Scales the added light. auto is 1 for game, 0.3 for pyramid and 0.2 for glow"),
      automatic_option("bloom-threshold", bloom.threshold, 0, 1000,
                       "The linear level where bloom starts. auto is 0.4625, and 0.8 for glow"),
      flag_option("bloom-karis", bloom.karis, "For pyramid: damp single bright pixels"),
      number_option("bloom-radius", bloom.radius, 0, 100,
                    "For glow: the Gaussian's sigma, in pixels of the reduced picture"),
      number_option("bloom-scale", bloom.scale, 0.01, 1, "For glow: the reduced picture's size"),
      choice_option("tonemap", tone.mapper, kToneMapperNames,
                    "game is the final pass with its stage LUT; any other takes its place"),
  };
}

std::vector<Option> finish_options(AdjustSettings& adjust, FinishSettings& s) {
  return {
      number_option("brightness", adjust.brightness, -1, 1, "Added to the display values"),
      number_option("contrast", adjust.contrast, 0, 10, "Scales the display values about 0.5"),
      number_option("saturation", adjust.saturation, 0, 10, "0 is grey"),
      numbers_option("colour-matrix", adjust.matrix, -100, 100, "X,...",
                     "16 numbers, row by row. It overrides the three above, and a display LUT overrides it"),
      number_option("sharpen", s.sharpen, 0, 1, "Contrast-adaptive sharpening"),
      files_option("shader", s.shaders, "An mpv-format user shader, run after -sharpen"),
      number_option("vignette", s.vignette.strength, 0, 1, "How dark the edges get"),
      numbers_option("vignette-size", s.vignette.size, 0, 10, "X,Y",
                     "Half the clear area's width and height, as shares of the picture's"),
      number_option("vignette-roundness", s.vignette.roundness, 0, 1, "0 is a rectangle"),
      number_option("vignette-feather", s.vignette.feather, 0, 10, "The share of the picture over which it darkens"),
      number_option("grain", s.grain.strength, 0, 1, "Film grain"),
      flag_option("grain-colour", s.grain.coloured, "Each channel gets grain of its own"),
      integer_option("grain-seed", s.grain.seed, 0, 1000000000, "The same seed gives the same grain"),
      integer_option("pixelise", s.pixel_size, 1, 1024, "The side of each block, in pixels"),
  };
}

}  // namespace

void add_effect_options(OptionTable& table, Settings& settings) {
  table.add("Depth of field", dof_options(settings.dof));
  table.add("Motion blur", motion_blur_options(settings.motion_blur));
  table.add("Lens", lens_options(settings.lens));
  table.add("Exposure, bloom and tone", light_options(settings.tone, settings.bloom));
  table.add("Finish", finish_options(settings.adjust, settings.finish));
}

}  // namespace smashpost
