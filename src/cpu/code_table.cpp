#include "cpu/code_table.h"

#include <numeric>

#include "cpu/kernels/colour.h"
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
  return depth_fits && in.depth == out.depth && in.chroma_x == out.chroma_x && in.chroma_y == out.chroma_y &&
         !plan.period.is_instant();
}

CodeTable::CodeTable(const Plan& plan, std::span<const Step> steps, const Program::Function& first)
    : deep_(plan.input.layout->depth > 8),
      entries_(deep_ ? kDeepEntries : kColumnEntries),
      column_words_(entries_ * (deep_ ? 2 : 1) + kGapWords),
      to_rgb_(Affine::scaling(grey(deep_ ? 4 : 1)).then(plan.input.codes_to_rgb())),
      to_codes_(plan.output.rgb_to_codes()),
      keeps_excess_(plan.keeps_excess()),
      program_(steps, Precision::kUsual),
      starts_(static_cast<size_t>(entries_) * entries_),
      words_(static_cast<uint32_t*>(platform::reserve_pages(sizeof(uint32_t) * column_words_ * (starts_.size() + 1)))) {
  if (first) first_.emplace(first, Precision::kUsual);
  starts = starts_.data();
  words = words_;
}

CodeTable::~CodeTable() { platform::release_pages(words_, sizeof(uint32_t) * column_words_ * (starts_.size() + 1)); }

uint32_t CodeTable::bake(int key) {
  const ColourKernels& colour = colour_kernels();
  const int n = entries_;
  Rows rows({n, 4});
  const Row source = rows[2];
  const Row row = rows[3];
  std::iota(source[0], source[0] + n, 0.0F);
  std::fill_n(source[1], n, key % n);
  std::fill_n(source[2], n, key / n);
  colour.affine(source, to_rgb_, n, source);
  colour.clip(source, 1, n, row);
  if (first_) first_->run({row, n, rows});
  program_.run({row, n, rows});
  colour.to_codes(keeps_excess_ ? &source : nullptr, to_codes_, n, row);

  const std::lock_guard lock(mutex_);
  if (const uint32_t start = starts_[key]; start != 0) return start;
  const auto start = static_cast<uint32_t>(column_words_ * columns_++);
  (deep_ ? code_kernels().make_deep_column : code_kernels().make_column)(row, words_ + start);
  return starts_[key] = start;
}

}  // namespace smashpost::cpu
