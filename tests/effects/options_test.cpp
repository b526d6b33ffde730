#include <set>

#include "config/table.h"
#include "effects/examples.h"
#include "effects/scene.h"
#include "engine/engine.h"

namespace smashpost::test {
namespace {

/// These pick which file is read and how, which frames there are, or where the work is done. The end-to-end tests cover
/// them.
const std::set<std::string> kNoEffect{"lut-layout", "lut-row", "hdr-peak", "hdr-white", "r",     "interpolate", "speed",
                                      "shutter",    "backend", "device",   "threads",   "stage", "stage-form",  "fit"};

/// The middle one of three moving frames, each darker than the one before.
OwnedFrame middle_frame(const std::string& options, Size size, const std::string& backend,
                        const std::shared_ptr<vulkan::SharedDevice>& device) {
  static const auto kFiles = std::make_shared<FileCache>();
  const bool needs_vulkan = options.find("shader=") != std::string::npos;
  Engine engine(settings_of(options + ":backend=" + (needs_vulkan ? "vulkan" : backend)), Log(), device, kFiles);
  const OwnedFrame depth = depth_of(size);
  const OwnedFrame vectors = frame_of(Picture(size, {9, 0, 0}), "gbrpf32le");
  const bool has_vectors = options.find("motion=vectors") != std::string::npos;
  std::vector<OwnedFrame> inputs;
  std::vector<OwnedFrame> outputs;
  for (int i = 0; i < 3; ++i) {
    Picture picture = scene(size, 2 * i);
    for (Rgb& pixel : picture.pixels) pixel = pixel * (1 - 0.02F * static_cast<float>(i));
    const auto frame =
        std::make_shared<Frame>(frame_at(i / 60.0, inputs.emplace_back(frame_of(picture, "rgb24")), &depth));
    if (has_vectors) frame->vectors = vectors.view();
    frame->result = outputs.emplace_back(Format{find_layout("rgb24"), engine.planner().output_size(size)}).view();
    engine.send(frame);
  }
  for (int i = 0; i < 3; ++i) engine.receive(Urgency::kNow);
  return std::move(outputs[1]);
}

}  // namespace

TEST_CASE("every option changes the picture on both back ends") {
  Settings defaults;
  const auto changes = all_examples().changes;
  const auto device = std::make_shared<vulkan::SharedDevice>(Log());
  for (const std::string& name : processing_options(defaults).names()) {
    if (kNoEffect.contains(name)) continue;
    CAPTURE(name);
    REQUIRE(changes.contains(name));
    const auto [value, context] = changes.at(name);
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
  Engine engine(options(0.3), log);
  engine.render_now(frame_at(0, input, &depth), output.view());
  const int at_first = compiled;
  engine.change(options(0.8));
  engine.render_now(frame_at(1, input, &depth), output.view());
  CHECK(at_first > 10);
  CHECK(compiled == at_first);
}

}  // namespace smashpost::test
