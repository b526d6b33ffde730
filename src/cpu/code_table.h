#pragma once

#include <atomic>
#include <cstdint>
#include <mutex>
#include <span>

#include "cpu/kernels/codes.h"
#include "cpu/passes.h"
#include "cpu/program.h"

namespace smashpost::cpu {

/// The result of some colour effects for every 8- or 10-bit pixel; kernels/codes.h has the layout.
///
/// A column is baked when its colour first turns up, so a still or a short clip pays only for the colours it has, and
/// those lie together in memory. A sparse table has only every fourth code, and is interpolated. It serves 10-bit
/// input, and 8-bit input while values change from frame to frame, since it costs a 64th as much to bake.
class CodeTable final : public Columns {
 public:
  /// `first`, if given, is a per-channel function ahead of the steps.
  CodeTable(const PassSetup& setup, Steps steps, const Program::Function& first = nullptr);
  CodeTable(const CodeTable&) = delete;
  CodeTable& operator=(const CodeTable&) = delete;
  ~CodeTable() override;

  /// Whether the plan's formats fit a table, and it lasts long enough to repay one.
  static bool suits(const PassSetup& setup);
  [[nodiscard]] bool is_sparse() const { return sparse_; }
  uint32_t bake(int key) override;

 private:
  bool sparse_;
  float peak_;
  size_t column_words_;
  Affine to_rgb_;
  Affine to_codes_;
  bool keeps_excess_;
  std::optional<Program> first_;
  Program program_;
  std::vector<std::atomic<uint32_t>> starts_;
  uint32_t* words_;
  std::mutex mutex_;
  size_t columns_ = 1;  ///< None is at 0, which marks one that is not baked.
};

}  // namespace smashpost::cpu
