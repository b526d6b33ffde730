#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <mutex>

#include "cpu/code_program.h"
#include "cpu/kernels/codes.h"

namespace smashpost::cpu {

/// A table with a column for each pair of second and third codes; kernels/codes.h has the layout.
///
/// A column is baked when its colour first turns up, so a still or a short clip pays only for the colours it has, and
/// those lie together in memory.
class CodeTable final : public Columns {
 public:
  /// Writes the column for those two codes. Any thread may call it.
  using Fill = std::function<void(int second, int third, uint32_t* column)>;

  /// There are `side` values of each of the two codes, and a column is `length` words long.
  CodeTable(int side, int length, Fill fill);
  /// The 8-bit table of a program's results.
  explicit CodeTable(CodeProgram program);
  CodeTable(const CodeTable&) = delete;
  CodeTable& operator=(const CodeTable&) = delete;
  ~CodeTable() override;

  /// Whether the plan's formats fit a table.
  static bool suits(const Plan& plan);
  uint32_t bake(int key) override;

 private:
  [[nodiscard]] size_t bytes() const { return sizeof(uint32_t) * pitch_ * (starts_.size() + 1); }

  int side_;
  int length_;
  size_t pitch_;
  Fill fill_;
  std::vector<std::atomic<uint32_t>> starts_;
  uint32_t* words_;
  std::mutex mutex_;
  size_t columns_ = 1;  ///< None is at 0, which marks one that is not baked.
};

}  // namespace smashpost::cpu
