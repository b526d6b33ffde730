#include "net/network.h"

#include <hwy/targets.h>

#include <filesystem>

#include "support.h"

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
float worst_error(const Network& network, const std::string& expected, ThreadPool* threads) {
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
  ThreadPool threads(3);
  int count = 0;
  for (const auto& file : std::filesystem::directory_iterator(kRoot / "weights")) {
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
  CHECK(count >= 5);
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
