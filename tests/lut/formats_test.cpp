#include <filesystem>

#include "base/output_file.h"
#include "lut/dds.h"
#include "lut/load.h"
#include "lut/save.h"
#include "lut/texels.h"
#include "support.h"

namespace smashpost {
namespace {

struct Form {
  std::string extension;
  ImageLayout layout = ImageLayout::kAuto;
  bool sixteen_bits = false;
  float step = 0;  ///< Between the values it can hold.
};

std::vector<Form> every_form() {
  std::vector<Form> forms{{".cube"}, {".dds"}, {".nutexb", ImageLayout::kAuto, false, 1.0F / 255}};
  for (size_t i = 1; i < kImageLayoutNames.size(); ++i) {
    forms.push_back({".png", static_cast<ImageLayout>(i), false, 1.0F / 255});
    forms.push_back({".png", static_cast<ImageLayout>(i), true, 1.0F / 65535});
  }
  return forms;
}

Lut3d through(const Form& form, const Lut3d& cube) {
  const std::string path =
      std::filesystem::temp_directory_path() / fmt::format("smashpost-{}{}", getpid(), form.extension);
  write_file(
      path, encode_lut({std::nullopt, cube}, LutKind::kStage, path, {cube.size, form.layout, form.sixteen_bits}, Log()),
      Overwrite(true));
  Lut3d result = load_lut(path, {form.layout}, Log()).lut.cube.value();
  std::filesystem::remove(path);
  return result;
}

/// A 2x2x2 volume of one texel, with the header's words as Microsoft documents them.
std::string dds(const std::vector<uint32_t>& pixel_format, const std::vector<uint32_t>& texel, uint32_t dxgi = 0,
                uint32_t size = 2) {
  std::vector<uint32_t> words{0x20534444, 124, 0x801007, size, size, 0, size};
  words.resize(19);
  words.push_back(32);
  words.insert(words.end(), pixel_format.begin(), pixel_format.end());
  words.resize(32);
  if (dxgi != 0) words.insert(words.end(), {dxgi, 4, 0, 1, 0});
  for (int i = 0; i < 8; ++i) words.insert(words.end(), texel.begin(), texel.end());
  std::string bytes;
  for (const uint32_t word : words) append_u32(bytes, word);
  return bytes;
}

}  // namespace

TEST_CASE("every pair of formats round-trips within its precision") {
  std::mt19937 random(11);
  for (const Form& first : every_form()) {
    for (const Form& second : every_form()) {
      const int size = random() % 2 == 0 ? 4 : 9;
      const Lut3d cube =
          test::random_cube(first.extension == ".nutexb" || second.extension == ".nutexb" ? 16 : size, random);
      CAPTURE(first.extension, name_of(first.layout), second.extension, name_of(second.layout), cube.size);
      CHECK(test::distance(through(first, through(second, through(first, cube))), cube) <=
            (first.step + second.step) * 0.501F);
    }
  }
}

TEST_CASE("DDS volumes are read in each texel format, with either header") {
  const std::vector<uint32_t> dx10{4, 0x30315844};
  const std::vector<uint32_t> halves{0x00003C00, 0x3C003266};
  const std::vector<uint32_t> floats{0x3F800000, 0, 0x3E4CCCCD, 0x3F800000};
  for (const std::string& file :
       {dds({0x41, 0, 32, 0xFF, 0xFF00, 0xFF0000}, {0xFF3300FF}),
        dds({0x40, 0, 32, 0xFF0000, 0xFF00, 0xFF}, {0x00FF0033}), dds({4, 113}, halves), dds({4, 116}, floats),
        dds(dx10, {0xFF3300FF}, 29), dds(dx10, {0xFFFF0033}, 87), dds(dx10, halves, 10), dds(dx10, floats, 2)}) {
    CHECK(test::distance(parse_dds(file).lut.cube->at(1, 1, 1), {1, 0, 0.2F}) < 1e-4);
    CHECK_THROWS_WITH(parse_dds(file.substr(0, file.size() - 1)), Catch::Contains("cut short"));
  }
  CHECK_THROWS_WITH(parse_dds(dds({4, 0x31545844}, {0})), Catch::Contains("DXT1"));
  CHECK_THROWS_WITH(parse_dds(dds({4, 116}, {0}, 0, 0xFFFFFFFF)), Catch::Contains("256"));
  CHECK_THROWS_WITH(parse_dds(dds({4, 116}, {0}, 0, 256)), Catch::Contains("cut short"));
  CHECK_THROWS_WITH(parse_dds(dds({4, 116}, {0x7FC00000, 0, 0, 0})), Catch::Contains("finite"));
}

}  // namespace smashpost
