#include "lut/nutexb.h"

#include "lut/tegra.h"
#include "lut/texels.h"
#include "support.h"

namespace smashpost {
namespace {

using Catch::Contains;

enum Field { kWidth, kHeight, kDepth, kFormat, kKind, kMips, kAlignment, kLayers, kDataBytes };

std::string with(std::string bytes, const std::vector<std::pair<Field, uint32_t>>& fields) {
  for (const auto& [field, value] : fields) {
    std::string encoded;
    append_u32(encoded, value);
    bytes.replace(bytes.size() - 44 + 4 * static_cast<size_t>(field), 4, encoded);
  }
  return bytes;
}

}  // namespace

TEST_CASE("the primaries lie where the console has them") {
  const TegraVolume volume(16, 4);
  CHECK(volume.offset(15, 0, 0) == 300);
  CHECK(volume.offset(0, 15, 0) == 8400);
  CHECK(volume.offset(0, 0, 15) == 7680);
}

TEST_CASE("both Tegra pairs match in both directions", "[data]") {
  for (const int size : {16, 33}) {
    const auto linear = test::reference_file(fmt::format("tegra/{0}_{0}_{0}_rgba.bin", size));
    const auto tiled = test::reference_file(fmt::format("tegra/{0}_{0}_{0}_rgba_tiled.bin", size));
    CHECK((TegraVolume(size, 4).untile(tiled) == linear));
    CHECK((TegraVolume(size, 4).tile(linear) == tiled));
  }
}

TEST_CASE("a nutexb's other texel formats and its unswizzled form load") {
  const Lut3d identity = Lut3d::identity(16);
  const std::string file = encode_nutexb(identity);
  const std::string trailer = file.substr(16384);
  CHECK(parse_nutexb(with(file, {{kFormat, 0x0455}})).lut.cube->at(15, 0, 0) == Rgb{0, 0, 1});
  const std::string floats = TegraVolume(16, 16).tile(encode_rgba32f(identity)) + trailer;
  CHECK(parse_nutexb(with(floats, {{kFormat, 0x0434}, {kDataBytes, 65536}})).lut.cube->nodes == identity.nodes);
  CHECK(test::distance(*parse_nutexb(with(encode_rgba8(identity) + trailer, {{kKind, 2}, {kAlignment, 0}})).lut.cube,
                       identity) < 1e-6);
}

TEST_CASE("a nutexb that is no LUT says what it is") {
  const std::string file = encode_nutexb(Lut3d::identity(16));
  CHECK_THROWS_WITH(
      parse_nutexb(with(file, {{kWidth, 512}, {kHeight, 256}, {kDepth, 1}, {kFormat, 0x04e5}, {kKind, 4}})),
      Contains("512x256 BCn-compressed 2D texture") && Contains("color_grading_lut.nutexb"));
  CHECK_THROWS_WITH(parse_nutexb(with(file, {{kWidth, 1U << 31}, {kHeight, 1U << 31}, {kDepth, 1U << 31}})),
                    Contains("256"));
  CHECK_THROWS_WITH(parse_nutexb(with(file, {{kWidth, 256}, {kHeight, 256}, {kDepth, 256}})), Contains("cut short"));
  CHECK_THROWS_WITH(parse_nutexb(file.substr(100)), Contains("cut short"));
}

}  // namespace smashpost
