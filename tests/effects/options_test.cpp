#include <map>
#include <set>

#include "config/table.h"
#include "effects/scene.h"
#include "engine/processor.h"

namespace smashpost::test {
namespace {

struct Change {
  const char* value;
  const char* context = "";  ///< Options under which it must change the picture.
};

constexpr const char* kLens = "dof=lens:dof-focal-length=100:dof-fstop=2";
constexpr const char* kManual = "dof=manual:dof-focus=3";
constexpr const char* kStreaks = "motion-blur=1:motion-blur-framerate=10";

const std::map<std::string, Change> kChanges{
    {"lut", {"$/luts/sunset.nutexb"}},
    {"stage-lut", {"$/luts/sunset.nutexb"}},
    {"display-lut", {"$/luts/sunset.nutexb"}},
    {"log-lut", {"$/luts/sunset.nutexb"}},
    {"baked-lut", {"$/luts/sunset.nutexb", "lut=$/luts/default.nutexb"}},
    {"lut-at", {"0.01=$/luts/sunset.nutexb"}},
    {"lut-fade", {"1", "lut-at=0=$/luts/sunset.nutexb"}},
    {"lut-interpolation", {"trilinear", "display-lut=$/luts/handheld.nutexb"}},
    {"lut-strength", {"0.5", "lut=$/luts/sunset.nutexb"}},
    {"source", {"render"}},
    {"hud", {"0,0,20,20", "vignette=1"}},
    {"game", {"0,0,20,20", "vignette=1"}},
    {"timeline", {"$/../tests/screen/later.json", "vignette=1"}},
    {"aa", {"smaa"}},
    {"taa-sharpen", {"1", "aa=taa"}},
    {"taa-lookahead", {"0", "aa=taa"}},
    {"size", {"50x40"}},
    {"fxaa-subpixel", {"1", "aa=fxaa"}},
    {"fxaa-threshold", {"1", "aa=fxaa"}},
    {"debug-view", {"confidence"}},
    {"jitter", {"halton", "aa=taa"}},
    {"flow-quality", {"fast", "aa=taa"}},
    {"motion", {"vectors", kStreaks}},
    {"motion-units", {"uv", "motion-blur=1:motion=vectors"}},
    {"motion-scale", {"3,1", "motion-blur=1:motion=vectors"}},
    {"dof", {"manual"}},
    {"depth", {"depth", "dof-focal-length=100:dof-fstop=2"}},
    {"depth-scale", {"3", kManual}},
    {"dof-focus", {"6", kLens}},
    {"dof-focal-length", {"200", kLens}},
    {"dof-fstop", {"8", kLens}},
    {"dof-coc", {"3", kLens}},
    {"dof-near", {"0.1,0.5", kManual}},
    {"dof-far", {"0.1,0.5", kManual}},
    {"dof-max-blur", {"4", kManual}},
    {"dof-bokeh", {"pentagon", kManual}},
    {"dof-feather", {"4", "dof=manual:dof-bokeh=pentagon"}},
    {"motion-blur", {"1", "motion-blur-min=0"}},
    {"motion-blur-framerate", {"5", "motion-blur=1:motion-blur-min=0"}},
    {"motion-blur-samples", {"2", "motion-blur=1:motion-blur-radial=0.2"}},
    {"motion-blur-randomness", {"1", "motion-blur=1:motion-blur-radial=0.2:motion-blur-samples=2"}},
    {"motion-blur-min", {"0", kStreaks}},
    {"motion-blur-max", {"0", "motion-blur=1:motion-blur-min=0"}},
    {"motion-blur-radial", {"0.2", kStreaks}},
    {"lens-distortion", {"0.2"}},
    {"lens-dispersion", {"0.2"}},
    {"lens-scale", {"0.8"}},
    {"exposure", {"auto"}},
    {"exposure-key", {"0.2", "exposure=auto"}},
    {"exposure-speed", {"1000", "exposure=auto"}},
    {"bloom", {"pyramid", "source=render"}},
    {"bloom-strength", {"3", "source=render:bloom=glow"}},
    {"bloom-threshold", {"0.2", "source=render"}},
    {"bloom-karis", {"0", "source=render:bloom=pyramid:bloom-strength=5"}},
    {"bloom-radius", {"1", "source=render:bloom=glow:bloom-strength=3"}},
    {"bloom-scale", {"0.1", "source=render:bloom=glow:bloom-strength=3"}},
    {"bloom-radius-relative", {"0.03", "source=render:bloom=glow:bloom-strength=3"}},
    {"bloom-knee", {"0.6", "source=render:bloom=glow:bloom-strength=3"}},
    {"bloom-max", {"0.5", "source=render:bloom=glow:bloom-strength=3"}},
    {"tonemap", {"aces"}},
    {"brightness", {"0.1"}},
    {"contrast", {"1.3"}},
    {"saturation", {"0"}},
    {"colour-matrix", {"0,1,0,0,1,0,0,0,0,0,1,0,0,0,0,1"}},
    {"sharpen", {"1"}},
    {"shader", {"$/shaders/scanlines.glsl"}},
    {"vignette", {"1"}},
    {"vignette-size", {"0.2,0.2", "vignette=1"}},
    {"vignette-roundness", {"0", "vignette=1"}},
    {"vignette-feather", {"0.1", "vignette=1"}},
    {"grain", {"0.5"}},
    {"grain-colour", {"1", "grain=0.5"}},
    {"grain-seed", {"9", "grain=0.5"}},
    {"pixelise", {"4"}},
    {"config", {"$/presets/old-photo.conf"}},
};

/// These pick how a file is read or where the work is done. The end-to-end tests cover them.
const std::set<std::string> kNoEffect{"lut-layout", "lut-row", "hdr-peak", "backend", "device", "threads"};

/// The middle one of three moving frames, each darker than the one before.
OwnedFrame middle_frame(const std::string& options, Size size, const std::string& backend,
                        const std::shared_ptr<vulkan::SharedDevice>& device) {
  const bool needs_vulkan = options.find("shader=") != std::string::npos;
  Processor processor(settings_of(options + ":backend=" + (needs_vulkan ? "vulkan" : backend)), Log(), device);
  const OwnedFrame depth = depth_of(size);
  const OwnedFrame vectors = frame_of(Picture(size, {9, 0, 0}), "gbrpf32le");
  const bool has_vectors = options.find("motion=vectors") != std::string::npos;
  std::vector<OwnedFrame> inputs;
  std::vector<OwnedFrame> outputs;
  for (int i = 0; i < 3; ++i) {
    Picture picture = scene(size, 2 * i);
    for (Rgb& pixel : picture.pixels) pixel = pixel * (1 - 0.02F * static_cast<float>(i));
    processor.submit({inputs.emplace_back(frame_of(picture, "rgb24")).view(), i / 60.0,
                      has_vectors ? std::optional(vectors.view()) : std::nullopt, depth.view()},
                     outputs.emplace_back(Format{find_layout("rgb24"), processor.output_size(size)}).view());
  }
  for (int i = 0; i < 3; ++i) processor.finish_oldest();
  return std::move(outputs[1]);
}

}  // namespace

TEST_CASE("every option changes the picture on both back ends") {
  Settings defaults;
  const auto device = std::make_shared<vulkan::SharedDevice>(Log());
  for (const std::string& name : processing_options(defaults).names()) {
    if (kNoEffect.contains(name)) continue;
    CAPTURE(name);
    REQUIRE(kChanges.contains(name));
    const auto [value, context] = kChanges.at(name);
    const Size size{name == "flow-quality" ? 300 : 96, 48};  // Flow has a least size, which a small frame is under.
    for (const std::string backend : {"cpu", "vulkan"}) {
      CAPTURE(backend);
      const OwnedFrame before = middle_frame(context, size, backend, device);
      const OwnedFrame after = middle_frame(fmt::format("{}:{}={}", context, name, value), size, backend, device);
      CHECK((before.view().format != after.view().format || Difference(before.view(), after.view()).most >= 2));
    }
  }
}

TEST_CASE("a new value compiles no shader") {
  int compiled = 0;
  const Log log([&](Level, const std::string& line) { compiled += static_cast<int>(line.ends_with(" is new")); });
  const auto options = [](double v) {
    return settings_of(
        fmt::format("backend=vulkan:source=render:lut=$/luts/"
                    "sunset.nutexb:lut-strength={0}:exposure={0}:lens-distortion={0}:lens-dispersion={0}:"
                    "bloom=glow:bloom-radius={0}:bloom-scale={0}:bloom-strength={0}:contrast={0}:aa=fxaa:fxaa-subpixel="
                    "{0}:sharpen={0}:"
                    "vignette={0}:grain={0}:grain-seed={1}:pixelise={1}:motion-blur=1:motion-blur-samples={1}:dof="
                    "manual:dof-max-blur={1}0",
                    v, static_cast<int>(v * 10)));
  };
  const OwnedFrame input = frame_of(scene({40, 30}, 0), "yuv420p");
  const OwnedFrame depth = depth_of({40, 30});
  const OwnedFrame output(input.view().format);
  Processor processor(options(0.3), log);
  processor.process({input.view(), 0, std::nullopt, depth.view()}, output.view());
  const int at_first = compiled;
  processor.change(options(0.8));
  processor.process({input.view(), 1, std::nullopt, depth.view()}, output.view());
  CHECK(at_first > 10);
  CHECK(compiled == at_first);
}

}  // namespace smashpost::test
