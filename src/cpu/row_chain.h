#pragma once

#include <memory>
#include <span>
#include <vector>

#include "cpu/kernel.h"

namespace smashpost::cpu {

/// Kernels on float rows, one after another.
///
/// A row of the result pulls the rows that it needs through the chain, so they are still in the cache when they are
/// used. A kernel that reads rows nearby gets a ring of them for each thread. One that reads anywhere gets a whole
/// picture, whose rows are made when they are first asked for.
class RowChain {
 public:
  /// Writes row `y` of what goes into the chain. `spare` is scratch.
  using Source = std::function<void(const Frame& frame, int y, const Row& row, Rows& spare)>;

  RowChain(Source source, Size size, Workers& workers);
  ~RowChain();

  void add(KernelPtr kernel, Reach reach, int rows, Size result);
  /// Adds the steps' kernels, with neighbouring colour effects folded into one.
  void add(const Plan& plan, std::span<const Step> steps);

  /// Forgets the last frame's rows, and runs each kernel's survey.
  void start(const FrameJob& job, const Frame& frame);
  void render(int y, const Row& row, int worker) { render(stages_.size(), y, row, worker); }

 private:
  class Stage;

  /// Row `y` as the first `count` stages leave it.
  void render(size_t count, int y, const Row& row, int worker);

  Source source_;
  Size size_;
  Workers& workers_;
  Frame frame_;
  std::vector<Rows> spare_;
  std::vector<std::unique_ptr<Stage>> stages_;
};

}  // namespace smashpost::cpu
