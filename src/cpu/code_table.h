#pragma once

#include <cstdint>

#include "cpu/bands.h"
#include "cpu/program.h"

namespace smashpost::cpu {

/// The result of a plan's pointwise steps for each of the 256³ possible 8-bit pixels; see kernels/codes.h.
/// For 10-bit input, a key stands for four times its codes.
///
/// It is baked on demand, a short run of entries at a time, so a still or a short clip pays only for the colours it
/// has. Threads share it without a lock: an entry is one aligned word that is either 0 or final, and two threads
/// that bake the same run write the same words.
class CodeTable {
 public:
  explicit CodeTable(const Plan& plan);
  CodeTable(const CodeTable&) = delete;
  CodeTable& operator=(const CodeTable&) = delete;
  ~CodeTable();

  /// Whether the plan lasts long enough to repay a table, and its HUD can be copied as codes.
  static bool suits(const Plan& plan);
  void look_up(const int32_t* keys, int n, int32_t* entries, Scratch& scratch);

 private:
  void bake_run(int32_t first_key, Scratch& scratch);

  bool deep_;
  Affine to_rgb_;
  Affine to_codes_;
  bool keeps_excess_;
  Program program_;
  int32_t* entries_;
};

}  // namespace smashpost::cpu
