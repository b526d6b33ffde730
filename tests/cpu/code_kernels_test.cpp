#include "color/final_pass.h"
#include "cpu/kernel_trials.h"
#include "cpu/kernels/deep_codes.h"

namespace smashpost::test {
namespace {

/// A table whose columns are made by `fill(key, words)`. It has room for those of one trial.
class TrialColumns final : public cpu::Columns {
 public:
  TrialColumns(int column_words, std::function<void(int, uint32_t*)> fill)
      : column_words_(cpu::padded(column_words)), fill_(std::move(fill)), words_(size_t{1100} * column_words_) {
    starts = starts_.data();
    words = words_.data();
  }
  uint32_t bake(int key) override {
    used_ += column_words_;
    fill_(key, &words_.at(used_));
    return starts_.at(key) = used_;
  }

 private:
  int column_words_;
  std::function<void(int, uint32_t*)> fill_;
  std::vector<std::atomic<uint32_t>> starts_ = std::vector<std::atomic<uint32_t>>(size_t{257} * 257);
  std::vector<uint32_t> words_;
  uint32_t used_ = 0;
};

uint32_t key_of(Rgb codes) { return std::lround(codes.r) | std::lround(codes.g) << 8 | std::lround(codes.b) << 16; }
Rgb codes_of_key(uint32_t key) {
  return {static_cast<float>(key & 255), static_cast<float>(key >> 8 & 255), static_cast<float>(key >> 16)};
}
Rgb codes_of_entry(uint32_t entry) {
  return {static_cast<float>(entry & 255), static_cast<float>(entry >> 8 & 4095) / 4,
          static_cast<float>(entry >> 20) / 4};
}
/// This stands for a table's random contents. The two wide fields hold up to 255 codes, in quarters.
uint32_t entry_for(uint32_t key) {
  const uint32_t bits = (key + 1) * 2654435761U;
  return bits >> 24 | (bits >> 4) % 1021 << 8 | (bits >> 12) % 1021 << 20;
}

/// Returns how far row 0 of `got` is from `map` of each pixel of `from`. A chroma sample should be its block's mean.
template <typename Map>
float worst_in_blocks(const FrameView& got, const FrameView& from, Map map) {
  const Layout& layout = *from.format.layout;
  const int width = from.format.size.width;
  return KernelTrial::worst(
      3 * width, [&](int i) { return got.code(i % 3, i / 3, 0); },
      [&](int i) {
        if (i % 3 == 0) return map(from.codes(i / 3, 0)).r;
        float sum = 0;
        for (int k = 0; k < 4; ++k)
          sum += map(from.codes(std::min((i / 3 & ~layout.chroma_x) + (k & layout.chroma_x), width - 1),
                                k / 2 & layout.chroma_y))[i % 3];
        return sum / 4;
      });
}

}  // namespace

TEST_CASE("the kernels that map 8-bit codes are as plain code, in every layout") {
  for_each_kernel_build([](KernelTrial& trial) {
    const cpu::CodeKernels& kernels = cpu::code_kernels();
    for (const Layout& layout : layouts()) {
      if (layout.depth != 8 || layout.is_grey()) continue;
      CAPTURE(layout.name);
      const OwnedFrame from = trial.frame(layout);
      const OwnedFrame mapped(from.view().format);
      TrialColumns table(256, [](int key, uint32_t* column) {
        for (uint32_t i = 0; i < 256; ++i) column[i] = entry_for(i | key << 8);
      });
      cpu::WordRows spare(trial.width);
      kernels.map_rows(table, from.view(), mapped.view(), 0, spare);
      // A wide field is rounded down, and so stands for an eighth of a code more.
      const auto plain = [](Rgb codes) { return codes_of_entry(entry_for(key_of(codes))) + Rgb{0, 0.125F, 0.125F}; };
      CHECK(worst_in_blocks(mapped.view(), from.view(), plain) <= 0.5);

      for (int y = 0; y <= layout.chroma_y; ++y) {
        kernels.read_keys(from.view(), y, spare[y]);
        CHECK(trial.worst(
                  trial.width, [&](int x) { return spare[y][x]; },
                  [&](int x) { return key_of(from.view().codes(x, y)); }) == 0);
        std::transform(spare[y], spare[y] + trial.width, spare[y], entry_for);
      }
      const OwnedFrame written(from.view().format);
      kernels.write_entries(spare[0], spare[layout.chroma_y], written.view(), 0);
      CHECK(worst_in_blocks(written.view(), from.view(), plain) <= 0.5);
    }
  });
}

TEST_CASE("the kernels that make and blend a table's entries are as plain code") {
  for_each_kernel_build([](KernelTrial& trial) {
    const cpu::CodeKernels& kernels = cpu::code_kernels();
    const int n = trial.width;
    cpu::WordRows words(2 * n);
    const auto worst_word = [&](Rgb (*read)(uint32_t), auto expected) {
      return trial.worst(
          3 * n, [&](int i) { return read(words[0][i / 3])[i % 3]; }, [&](int i) { return expected(i / 3)[i % 3]; });
    };
    const cpu::Row codes = trial.row(-20, 275);
    kernels.make_entries(codes, n, words[0]);
    CHECK(worst_word(codes_of_entry, [&](int x) { return saturate(pixel(codes, x) / 255) * 255; }) < 0.501);

    const cpu::Row scene = trial.row(0, 0.8F);
    const cpu::LightTaps light{{trial.row(0, 1), trial.row(0, 1), trial.row(0, 1)}, {0.1F, 0.2F, 0.05F}};
    TrialColumns own_keys(256, [](int key, uint32_t* column) { std::iota(column, column + 256, key << 8); });
    kernels.add_light(own_keys, trial.copy_of(scene), light, Affine::scaling(grey(255)), n, words[0]);
    CHECK(worst_word(codes_of_key, [&](int x) {
            Rgb sum = pixel(scene, x);
            for (int k = 0; k < 3; ++k) sum = sum + pixel(light.rows[k], x) * light.weights[k];
            return srgb_encode(saturate(sum)) * 255;
          }) < 0.65);

    // The first grade is a pixel's own colour, and the second is its negative.
    const cpu::Row column = trial.row();
    TrialColumns grades(512, [&](int key, uint32_t* entries) {
      for (int grade = 0; grade < 2; ++grade) {
        for (int i = 0; i < 3 * 256; ++i)
          column[i % 3][i / 3] = std::abs(static_cast<float>(grade) - codes_of_key(i / 3 | key << 8)[i % 3] / 255);
        kernels.make_grades(column, 256, entries + grade);
      }
    });
    std::vector<uint32_t> keys(n);
    std::ranges::generate(keys, [&] { return trial.random() >> 8; });
    for (const bool brightens : {false, true}) {
      std::ranges::copy(keys, words[0]);
      kernels.blend_grades(grades, {.share = 0.3F, .brightens = brightens, .to_codes = Affine::scaling(grey(255))},
                           false, 1, n, words);
      CHECK(worst_word(codes_of_entry, [&](int x) {
              const Rgb mixed = codes_of_key(keys[x]) * (0.4F / 255) + grey(0.3F);
              return (brightens ? srgb_encode(saturate(brighten(mixed))) : mixed) * 255;
            }) < 0.8);
    }
  });
}

TEST_CASE("the kernels that map 10-bit codes are as plain code, in every layout") {
  const Affine map{{Rgb{0.7F, 0.2F, -0.1F}, Rgb{0.1F, 0.6F, 0.2F}, Rgb{-0.2F, 0.1F, 0.6F}}, {103, 40, 250}};
  for_each_kernel_build([&](KernelTrial& trial) {
    const cpu::Row row = trial.row();
    const auto fill = [&](int key, uint32_t* column) {
      const int third = key / cpu::kDeepEntries;
      for (int i = 0; i < cpu::kDeepEntries + 4 * cpu::kSlopeGroups; ++i) {
        Rgb codes =
            Rgb{static_cast<float>(i), static_cast<float>(key % cpu::kDeepEntries), static_cast<float>(third)} * 4;
        if (const int extra = i - cpu::kDeepEntries; extra >= 0)
          codes = extra % 4 < 2 ? Rgb{0, extra % 2 == 0 ? -2.0F : 2.0F, 0} : Rgb{0, 0, extra % 2 == 0 ? -2.0F : 2.0F};
        for (int c = 0; c < 3; ++c) row[c][i] = map(codes)[c];
      }
      cpu::deep_kernels().make_column(row, column);
    };
    for (const Layout& layout : layouts()) {
      if (layout.depth != 10 || layout.is_grey()) continue;
      CAPTURE(layout.name);
      TrialColumns table(cpu::kDeepWords, fill);
      const OwnedFrame from = trial.frame(layout);
      const OwnedFrame mapped(from.view().format);
      cpu::WordRows spare(trial.width);
      cpu::deep_kernels().map_rows(table, from.view(), mapped.view(), 0, spare);
      // The table's entries are rounded, and so is the result.
      CHECK(worst_in_blocks(mapped.view(), from.view(), map) < 1.1);
    }
  });
}

}  // namespace smashpost::test
