#pragma once

#include <atomic>
#include <cstdint>
#include <mutex>
#include <span>

#include "cpu/code_program.h"
#include "cpu/kernels/codes.h"

namespace smashpost::cpu {

/// The result of some colour effects for every 8- or 10-bit pixel; kernels/codes.h has the layout.
///
/// A column is baked when its colour first turns up, so a still or a short clip pays only for the colours it has, and
/// those lie together in memory.
class CodeTable final : public Columns {
 public:
  /// `first`, if given, is a per-channel function ahead of the steps.
  CodeTable(const PassSetup& setup, Steps steps, const Program::Function& first = nullptr);
  CodeTable(const CodeTable&) = delete;
  CodeTable& operator=(const CodeTable&) = delete;
  ~CodeTable() override;

  /// Whether the plan's formats fit a table.
  static bool suits(const Plan& plan);
  uint32_t bake(int key) override;

 private:
  bool deep_;
  int entries_;  ///< Along each axis.
  size_t column_words_;
  CodeProgram program_;
  std::vector<std::atomic<uint32_t>> starts_;
  uint32_t* words_;
  std::mutex mutex_;
  size_t columns_ = 1;  ///< None is at 0, which marks one that is not baked.
};

}  // namespace smashpost::cpu
