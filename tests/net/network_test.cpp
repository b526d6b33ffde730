#include "net/network.h"

#include <hwy/targets.h>

#include <filesystem>
#include <random>

#include "net/row_stream.h"
#include "support.h"
#include "vulkan/network.h"
#include "vulkan/transfer.h"

namespace smashpost::net {
namespace {

const std::filesystem::path kRoot = std::filesystem::path(SMASHPOST_SAMPLES).parent_path();

/// The same as test_input() in tools/network.py.
void fill_with_pattern(Tensor& input) {
  for (int i = 0; i < input.size().width * input.size().height * input.channels(); ++i) {
    const int c = i % input.channels();
    const int x = i / input.channels() % input.size().width;
    const int y = i / input.channels() / input.size().width;
    input.set(x, y, c, static_cast<float>(std::sin(0.05 * x * y + 0.7 * x + 1.3 * c) * 0.5));
  }
}

/// The largest difference from PyTorch's results, as a share of each output's usual range.
float worst_error(const Network& network, const std::string& expected, const Executor* threads) {
  Workspace workspace(network);
  fill_with_pattern(workspace.input({38, 22}));
  workspace.run(threads);
  const auto* next = reinterpret_cast<const float*>(expected.data());
  float worst = 0;
  int index = 0;
  for (const int tensor : network.model().outputs()) {
    const Tensor& output = workspace.output(index++);
    const int channels = network.model().channels_of(tensor);
    for (int i = 0; i < output.size().width * output.size().height * channels; ++i) {
      const float own = output.at(i / channels % output.size().width, i / channels / output.size().width, i % channels);
      worst = std::max(worst, std::abs(own - *next++) / network.model().range_of(tensor));
    }
  }
  REQUIRE(reinterpret_cast<const char*>(next) == expected.data() + expected.size());
  return worst;
}

}  // namespace

TEST_CASE("every network gives PyTorch's results on every instruction set") {
  const Executor threads(3);
  int count = 0;
  for (const auto& file : std::filesystem::directory_iterator(kRoot / "weights")) {
    if (file.path().extension() != ".net") continue;
    CAPTURE(file.path().filename());
    const Network network(file.path().filename().string());
    const std::string expected =
        read_file(kRoot / "tests" / "net" / (file.path().stem().string() + ".outputs"), kMaxDataFileBytes);
    for (const int64_t target : hwy::SupportedAndGeneratedTargets()) {
      CAPTURE(hwy::TargetName(target));
      hwy::SetSupportedTargetsForTest(target);
      CHECK(worst_error(network, expected, nullptr) < 0.01);
    }
    hwy::SetSupportedTargetsForTest(0);
    CHECK(worst_error(network, expected, &threads) == worst_error(network, expected, nullptr));
    ++count;
  }
  CHECK(count >= 11);
}

TEST_CASE("two rows that are made at once are exactly those made one at a time, even from the largest values") {
  const Model model = Model::parse(weights_file("hud_panel.net"));
  std::mt19937 random(1);
  int count = 0;
  for (int index = 0; index < std::ssize(model.layers); ++index) {
    const Convolution layer(model, index);
    if (!layer.pairs_rows) continue;
    ++count;
    const Size size{35 + index, 4};
    Tensor source;
    source.shape(size, stored_channels(model, model.layers[index].source), 1);
    for (int y = 0; y < size.height; ++y) {
      std::generate_n(source.row(y), size.width * source.channels(),
                      [&] { return static_cast<int16_t>(random() % 2 == 0 ? 32767 : random() % 2000); });
    }
    for (const int64_t target : hwy::SupportedAndGeneratedTargets()) {
      CAPTURE(index, hwy::TargetName(target));
      hwy::SetSupportedTargetsForTest(target);
      std::array<Tensor, 2> results;
      for (Tensor& result : results) result.shape(size, layer.channels, 1);
      layer.run(source, nullptr, results[0], 0, size.height);
      for (int y = 0; y < size.height; ++y) {
        layer.run(source, nullptr, results[1], y, y + 1);
        CHECK(std::equal(results[0].row(y), results[0].row(y) + size.width * layer.channels, results[1].row(y)));
      }
    }
    hwy::SetSupportedTargetsForTest(0);
  }
  CHECK(count == 7);
}

TEST_CASE("a network gives the same rows one at a time as it does all at once") {
  const Network network("upscale.net");
  Workspace workspace(network);
  Tensor& input = workspace.input({38, 22});
  fill_with_pattern(input);
  workspace.run();
  RowStream stream(network);
  int taken = 0;
  for (const auto& [first, end] : {std::pair{9, 22}, {0, 1}, {1, 9}}) {
    stream.run(
        input.size(), first, end, [&](const Tensor& to, int y) { std::copy_n(input.row(y), 38 * 2, to.row(y)); },
        [&](const Tensor& from, int y) {
          taken +=
              static_cast<int>(std::equal(from.row(y), from.row(y) + 38 * from.channels(), workspace.output().row(y)));
        });
  }
  CHECK(taken == 22);
}

TEST_CASE("a network gives PyTorch's results on Vulkan", "[vulkan]") {
  const std::string name = GENERATE("upscale", "between", "taa");
  CAPTURE(name);
  const Model model = Model::parse(weights_file(name + ".net"));
  vulkan::Gpu gpu("", Log());
  vulkan::Kept kept;
  const Plan plan{.output = {find_layout("rgb24")}};
  const Frame frame;
  vulkan::Chain chain(gpu, kept, plan, frame, vulkan::Deadline::max());
  vulkan::Network::Tensor input;
  for (int first = 0; first < model.input_channels; first += 4) {
    vulkan::Pass pattern;
    pattern.add(fmt::format(
        "pos -= 0.5; color = 0.5 * sin(0.05 * pos.x * pos.y + 0.7 * pos.x + 1.3 * (vec4(0, 1, 2, 3) + {}.0))", first));
    input.push_back(chain.draw(pattern, {38, 22}));
  }
  const vulkan::Network::Tensor result = vulkan::Network(model).draw(chain, input);
  const std::string file = read_file(kRoot / "tests" / "net" / (name + ".outputs"), kMaxDataFileBytes);
  const auto* expected = reinterpret_cast<const float*>(file.data());
  const Layer& last = model.layers.back();
  for (int channel = 0; channel < last.channels; ++channel) {
    const OwnedFrame plane(Format{find_layout("grayf32le"), {38, 22}});
    vulkan::Transfer transfer;
    vulkan::Pass pass = vulkan::Pass::from("copy", result[channel / 4]);
    pass.add(fmt::format("color = vec4(color[{}])", channel % 4));
    chain.draw(pass, transfer.targets(gpu, plane.view(), kept.traffic)[0]);
    transfer.start_download(gpu);
    transfer.finish_download(gpu);
    float worst = 0;
    for (int i = 0; i < 38 * 22; ++i)
      worst = std::max(worst, std::abs(plane.view().code(0, i % 38, i / 38) - expected[i * last.channels + channel]));
    CHECK(worst < 0.01 * last.range);
  }
}

TEST_CASE("an output that is made alone is as a whole run gives it, for each new input") {
  const Network network("hud_tag.net");
  Workspace whole(network);
  Workspace lazy(network);
  for (const Size size : {Size{38, 22}, Size{48, 32}}) {
    fill_with_pattern(whole.input(size));
    fill_with_pattern(lazy.input(size));
    whole.run();
    for (const int index : {1, 0}) {
      const Tensor& alone = lazy.run_for(index);
      REQUIRE(alone.size() == whole.output(index).size());
      CHECK(alone.mean(0) == whole.output(index).mean(0));
    }
  }
}

TEST_CASE("a network's file that is cut short or damaged is refused") {
  const std::string whole(weights_file("hud_tag.net"));
  for (const size_t length : {size_t{0}, size_t{3}, size_t{30}, whole.size() / 2, whole.size() - 1})
    CHECK_THROWS_AS(Model::parse(whole.substr(0, length)), Error);
  std::string reads_ahead = whole;
  reads_ahead[20] = 5;
  CHECK_THROWS_AS(Model::parse(reads_ahead), Error);
}

}  // namespace smashpost::net
