#include "effects/upscale/upscale.h"

#include <numeric>

#include "color/transfer.h"
#include "cpu/taps.h"
#include "effects/upscale/doubling.h"
#include "vulkan/network.h"

namespace smashpost::effects::upscale {
namespace {

constexpr int kLargestRatio = 4;

/// The 3x3 pixels of luma round one.
struct Nine {
  Nine(const Picture& differences, int x, int y) {
    for (int i = 0; i < 9; ++i) values[i] = differences.clamped(x + i % 3 - 1, y + i / 3 - 1).r;
  }

  [[nodiscard]] float detail() const { return values[4] - std::accumulate(values.begin(), values.end(), 0.0F) / 9; }
  [[nodiscard]] float quarter(int index, float change) const {
    const auto [low, high] = std::ranges::minmax(values);
    const float slack = (high - low) * kOvershoot;
    const float across = (values[5] - values[3]) * (index % 2 == 0 ? -kSlope : kSlope);
    const float down = (values[7] - values[1]) * (index / 2 == 0 ? -kSlope : kSlope);
    return std::clamp(values[4] + across + down + change * kChangeGain, low - slack, high + slack);
  }

  std::array<float, 9> values{};
};

Picture doubled_luma(const Picture& differences) {
  net::Workspace workspace(network());
  net::Tensor& input = workspace.input(differences.size());
  for (int y = 0; y < differences.height; ++y) {
    for (int x = 0; x < differences.width; ++x) {
      input.set(x, y, 0, Nine(differences, x, y).detail() * kDetailGain);
      input.set(x, y, 1, differences.at(x, y).r - 0.5F);
    }
  }
  workspace.run();
  return drawn({2 * differences.width, 2 * differences.height}, [&](int x, int y) {
    const int index = y % 2 * 2 + x % 2;
    return grey(Nine(differences, x / 2, y / 2).quarter(index, workspace.output().at(x / 2, y / 2, index)));
  });
}

Picture by_lanczos(const Picture& picture, Size size) {
  const cpu::Filter across = cpu::Filter::lanczos(picture.width, size.width);
  const cpu::Filter down = cpu::Filter::lanczos(picture.height, size.height);
  return drawn(size, [&](int x, int y) {
    Rgb sum;
    for (const auto& [row, first] : down.outputs[y]) {
      for (const auto& [column, second] : across.outputs[x]) sum = sum + picture.at(column, row) * (first * second);
    }
    return sum;
  });
}

pl_tex by_lanczos(vulkan::Chain& chain, pl_tex picture, Size size) {
  using namespace vulkan;
  const auto along = [&](Fixed axis, int from, int to, Size result) {
    const float ratio = static_cast<float>(from) / static_cast<float>(to);
    if (from != to)
      picture = chain.draw(Pass::from("upscale:lanczos_along", picture, axis, Whole{size_of(picture)}, ratio), result);
  };
  const Size source = size_of(picture);
  along(kDown, source.height, size.height, {source.width, size.height});
  along(kAcross, source.width, size.width, size);
  return picture;
}

}  // namespace

const net::Network& network() {
  static const net::Network kNetwork("upscale.net");
  return kNetwork;
}

void Upscale::declare(OptionTable& table, Settings& settings) {
  table.add(
      group::kAntialiasing,
      {flag_option(
          "upscale", settings.of<Upscale>().enabled,
          "Enlarge the picture to -size with a small neural network, which is sharper than Lanczos but slower.")});
}

void Upscale::plan(Request& request) {
  const Settings& settings = request.settings;
  const bool asked = settings.of<Upscale>().enabled;
  if (asked && settings.size == Size{})
    throw UsageError("-upscale needs the size to enlarge to, as in -size 1920x1080");
  const bool done = request.declared(&Needs::sets_size);
  if (asked && done) request.log.warn("-upscale has no effect: with -jitter or -motion, TAA does the enlarging");
  if (done || !(asked || request.declared(&Needs::wants_upscaler))) return;
  const Size from = request.size();
  const Size to = request.plan.output.size;
  if (to == from) return;
  if (to.width < from.width || to.height < from.height) {
    if (asked)
      request.log.warn("-upscale has no effect: the picture is {}x{}, and -size is smaller", from.width, from.height);
    return;
  }
  if (asked && (to.width > kLargestRatio * from.width || to.height > kLargestRatio * from.height))
    request.log.warn("-upscale adds no more detail past {} times the size, so the picture will be soft", kLargestRatio);
  request.add(Upscale{true, to}, fmt::format("network upscale to {}x{}", to.width, to.height), {.output = to});
}

Picture Upscale::operator()(const Picture& display, const Scene& scene) const {
  const Affine split = to_differences(scene.plan);
  const Picture differences = drawn(display.size(), [&](int x, int y) { return split(display.at(x, y)); });
  const Picture luma = by_lanczos(doubled_luma(differences), size);
  const Picture colour = by_lanczos(differences, size);
  const Affine to_rgb = split.inverse();
  return drawn(size, [&](int x, int y) {
    const Rgb result = to_rgb({luma.at(x, y).r, colour.at(x, y).g, colour.at(x, y).b});
    return scene.plan.passes_excess() ? result : each(result, [](float v) { return std::max(v, 0.0F); });
  });
}

void Upscale::draw(vulkan::Chain& chain) const {
  using namespace vulkan;
  static const Network kNetwork(network().model());
  const Size from = chain.size();
  const Affine split = to_differences(chain.plan());
  chain.pass().apply("affine", Constant{split});
  pl_tex differences = chain.texture();
  pl_tex input = chain.draw(Pass::from("upscale:network_input", differences, Whole{from}, Constant{kDetailGain}), from);
  pl_tex changes = kNetwork.draw(chain, {input}).front();
  pl_tex doubled = chain.draw(
      Pass::from("upscale:doubled", differences, changes, Whole{from}, std::array{kChangeGain, kSlope, kOvershoot}),
      {2 * from.width, 2 * from.height});
  pl_tex luma = by_lanczos(chain, doubled, size);
  Pass pass = Pass::from("upscale:joined", luma, by_lanczos(chain, differences, size));
  pass.apply("affine", Constant{split.inverse()});
  if (!chain.plan().passes_excess()) pass.apply("clip", Constant{kMaxLight});
  chain.start(std::move(pass), size);
}

}  // namespace smashpost::effects::upscale
