#include "cpu/code_table.h"

namespace smashpost::cpu {
namespace {

/// One thread's memory of the colours that it has met lately, with their entries.
class ColourMemo {
 public:
  explicit ColourMemo(int width)
      : entries_(kMostEntries + 2 * padded(width)), fresh_(padded(width)), rows_({kBatch, CodeProgram::kRows}) {}

  void forget() {
    std::fill(slots_.begin(), slots_.end(), Slot());
    count_ = 0;
  }

  /// Replaces each key by its entry.
  void look_up(const CodeProgram& program, int n, uint32_t* keys) {
    if (count_ > kMostEntries) forget();
    const uint32_t known = count_;
    note(n, keys);
    for (uint32_t first = known; first < count_; first += kBatch) {
      const auto batch = static_cast<int>(std::min<uint32_t>(kBatch, count_ - first));
      code_kernels().unpack_keys(&fresh_[first - known], batch, rows_[CodeProgram::kSource]);
      program.run(rows_, batch);
      code_kernels().make_entries(rows_[CodeProgram::kResult], batch, &entries_[first]);
    }
    const uint32_t* entries = entries_.data();
#pragma GCC unroll 4
    for (int x = 0; x < n; ++x) keys[x] = entries[keys[x]];
  }

 private:
  static constexpr int kSlotBits = 16;
  static constexpr uint32_t kMostEntries = 1 << 18;
  static constexpr int kBatch = 256;

  struct Slot {
    uint32_t key = UINT32_MAX;
    uint32_t place = 0;  ///< In `entries_`.
  };

  /// Replaces each key by the place of its entry, and lists those that have none yet in `fresh_`. It has no branch,
  /// since a processor could not guess which colours are new.
  void note(int n, uint32_t* keys) {
    Slot* slots = slots_.data();
    uint32_t* fresh = fresh_.data();
    uint32_t count = count_;
    for (int x = 0; x < n; ++x) {
      const uint32_t key = keys[x];
      Slot& slot = slots[key * 0x9E3779B1U >> (32 - kSlotBits)];
      const uint32_t is_new = slot.key != key ? 1 : 0;
      keys[x] = slot.place ^ ((slot.place ^ count) & (0 - is_new));
      slot = {key, keys[x]};
      *fresh = key;
      fresh += is_new;
      count += is_new;
    }
    count_ = count;
  }

  std::vector<Slot> slots_ =
      std::vector<Slot>(1 << kSlotBits);  ///< By a hash of the key. A newer colour takes an older one's.
  Aligned<uint32_t> entries_;
  uint32_t count_ = 0;
  Aligned<uint32_t> fresh_;
  Rows rows_;
};

class ColourMemoPass final : public AdjustablePass {
 public:
  ColourMemoPass(const PassSetup& setup, Steps steps)
      : setup_(setup),
        program_(setup, steps),
        memos_(setup.workers.count(), ColourMemo(setup.plan.input.size.width)),
        words_(setup.workers.count(), WordRows(setup.plan.input.size.width)) {}

  bool adjust(Steps steps) override {
    program_ = CodeProgram(setup_, steps);
    for (ColourMemo& memo : memos_) memo.forget();
    return true;
  }

  void run(const Strip& strip) override {
    WordRows& words = words_[strip.worker];
    const int step = 1 << strip.from.format.layout->chroma_y;
    for (int y = strip.first; y < strip.end; y += step) {
      const int count = std::min(step, strip.end - y);
      for (int i = 0; i < count; ++i) {
        code_kernels().read_keys(strip.from, y + i, words[i]);
        memos_[strip.worker].look_up(program_, strip.from.format.size.width, words[i]);
      }
      code_kernels().write_entries(words[0], words[count - 1], strip.to, y);
    }
  }

 private:
  PassSetup setup_;
  CodeProgram program_;
  std::vector<ColourMemo> memos_;
  std::vector<WordRows> words_;
};

}  // namespace

bool suits_colour_memo(const PassSetup& setup, Steps steps) {
  return setup.fleeting && CodeTable::suits(setup.plan) && setup.plan.input.layout->depth == 8 &&
         std::ranges::all_of(steps, maps_colours);
}

std::unique_ptr<AdjustablePass> colour_memo_pass(const PassSetup& setup, Steps steps) {
  return std::make_unique<ColourMemoPass>(setup, steps);
}

}  // namespace smashpost::cpu
