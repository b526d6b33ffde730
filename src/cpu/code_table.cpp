#include "cpu/code_table.h"

#include <numeric>

#include "cpu/kernels/deep_codes.h"
#include "platform/memory.h"

namespace smashpost::cpu {
namespace {

/// A cache line between columns keeps the same code of each out of one cache set.
constexpr int kGapWords = 16;

}  // namespace

bool CodeTable::suits(const Plan& plan) {
  const Layout& in = *plan.input.layout;
  const Layout& out = *plan.output.layout;
  // Linear light and HDR are too steep for 10-bit nodes four codes apart.
  const bool depth_fits =
      in.depth == 8 || (in.depth == 10 && in.yuv && out.yuv && !plan.input.linear && plan.input.hdr == Hdr::kNone);
  return depth_fits && in.depth == out.depth && in.chroma_x == out.chroma_x && in.chroma_y == out.chroma_y;
}

CodeTable::CodeTable(const PassSetup& setup, Steps steps, const Program::Function& first)
    : deep_(setup.plan.input.layout->depth > 8),
      entries_(deep_ ? kDeepEntries : kColumnEntries),
      column_words_(entries_ * (deep_ ? 2 : 1) + kGapWords),
      program_(setup, steps, deep_ ? 4 : 1, first),
      starts_(static_cast<size_t>(entries_) * entries_),
      words_(static_cast<uint32_t*>(platform::reserve_pages(sizeof(uint32_t) * column_words_ * (starts_.size() + 1)))) {
  starts = starts_.data();
  words = words_;
}

CodeTable::~CodeTable() { platform::release_pages(words_, sizeof(uint32_t) * column_words_ * (starts_.size() + 1)); }

uint32_t CodeTable::bake(int key) {
  const int n = entries_;
  Rows rows({n, CodeProgram::kRows});
  const Row source = rows[CodeProgram::kSource];
  std::iota(source[0], source[0] + n, 0.0F);
  std::fill_n(source[1], n, key % n);
  std::fill_n(source[2], n, key / n);
  program_.run(rows, n);

  const std::lock_guard lock(mutex_);
  if (const uint32_t start = starts_[key]; start != 0) return start;
  const auto start = static_cast<uint32_t>(column_words_ * columns_++);
  const Row row = rows[CodeProgram::kResult];
  deep_ ? deep_kernels().make_column(row, words_ + start) : code_kernels().make_entries(row, n, words_ + start);
  return starts_[key] = start;
}

}  // namespace smashpost::cpu
