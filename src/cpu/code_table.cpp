#include "cpu/code_table.h"

#include "platform/memory.h"

namespace smashpost::cpu {
namespace {

/// Columns are an odd number of cache lines apart, which keeps the same code of each out of one cache set.
constexpr int kLineWords = 16;

}  // namespace

bool CodeTable::suits(const Plan& plan) {
  const Layout& in = *plan.input.layout;
  const Layout& out = *plan.output.layout;
  // Linear light and HDR are too steep for 10-bit nodes four codes apart.
  const bool depth_fits =
      in.depth == 8 || (in.depth == 10 && in.yuv && out.yuv && !plan.input.linear && plan.input.hdr == Hdr::kNone);
  return depth_fits && in.depth == out.depth && in.chroma_x == out.chroma_x && in.chroma_y == out.chroma_y;
}

CodeTable::CodeTable(int side, int length, Fill fill)
    : side_(side),
      length_(length),
      pitch_((length + kLineWords - 1) / kLineWords * kLineWords | kLineWords),
      fill_(std::move(fill)),
      starts_(static_cast<size_t>(side) * side),
      words_(static_cast<uint32_t*>(platform::reserve_pages(bytes()))) {
  starts = starts_.data();
  words = words_;
}

CodeTable::CodeTable(CodeProgram program)
    : CodeTable(kColumnEntries, kColumnEntries,
                [program = std::move(program)](int second, int third, uint32_t* column) {
                  Rows rows = CodeProgram::column(kColumnEntries, 1, second, third);
                  program.run(rows, kColumnEntries);
                  code_kernels().make_entries(rows[CodeProgram::kResult], kColumnEntries, column);
                }) {}

CodeTable::~CodeTable() { platform::release_pages(words_, bytes()); }

uint32_t CodeTable::bake(int key) {
  Aligned<uint32_t> column(padded(length_));
  fill_(key % side_, key / side_, column.data());
  const std::lock_guard lock(mutex_);
  if (const uint32_t start = starts_[key]; start != 0) return start;
  const auto start = static_cast<uint32_t>(pitch_ * columns_++);
  std::copy_n(column.begin(), length_, words_ + start);
  return starts_[key] = start;
}

}  // namespace smashpost::cpu
