#include "cpu/code_table.h"

#include <numeric>

#include "cpu/kernels/colour.h"
#include "platform/memory.h"

namespace smashpost::cpu {
namespace {

/// A cache line between columns keeps the same code of each out of one cache set.
constexpr int kGapWords = 16;

int entries_for(const PassSetup& setup) {
  const int depth = setup.plan.input.layout->depth;
  // A sparse table's last cell has a far side too.
  return depth > 8 || setup.fleeting ? (1 << depth) / 4 + 1 : kColumnEntries;
}

}  // namespace

bool CodeTable::suits(const PassSetup& setup) {
  const Plan& plan = setup.plan;
  const Layout& in = *plan.input.layout;
  const Layout& out = *plan.output.layout;
  // Linear light and HDR are too steep for nodes that are four codes apart.
  const bool gentle = !plan.input.linear && plan.input.hdr == Hdr::kNone;
  const bool depth_fits =
      in.depth == 8 ? gentle || !setup.fleeting : in.depth == 10 && in.yuv && out.yuv && gentle && !setup.fleeting;
  return depth_fits && in.depth == out.depth && in.chroma_x == out.chroma_x && in.chroma_y == out.chroma_y;
}

CodeTable::CodeTable(const PassSetup& setup, Steps steps, const Program::Function& first)
    : Columns(entries_for(setup)),
      sparse_(entries != kColumnEntries),
      peak_(setup.plan.output.layout->peak()),
      column_words_(entries * (sparse_ ? 2 : 1) + kGapWords),
      to_rgb_(Affine::scaling(grey(sparse_ ? 4 : 1)).then(setup.plan.input.codes_to_rgb())),
      to_codes_(setup.plan.output.rgb_to_codes()),
      keeps_excess_(setup.plan.keeps_excess()),
      program_(steps, Precision::kUsual, &setup.cache),
      starts_(static_cast<size_t>(entries) * entries),
      words_(static_cast<uint32_t*>(platform::reserve_pages(sizeof(uint32_t) * column_words_ * (starts_.size() + 1)))) {
  if (first) first_.emplace(first, Precision::kUsual);
  starts = starts_.data();
  words = words_;
}

CodeTable::~CodeTable() { platform::release_pages(words_, sizeof(uint32_t) * column_words_ * (starts_.size() + 1)); }

uint32_t CodeTable::bake(int key) {
  const ColourKernels& colour = colour_kernels();
  const int n = entries;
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
  sparse_ ? code_kernels().make_deep_column(row, n, peak_, words_ + start)
          : code_kernels().make_column(row, words_ + start);
  return starts_[key] = start;
}

}  // namespace smashpost::cpu
