#pragma once

#include <memory>
#include <span>
#include <vector>

#include "cpu/kernel.h"
#include "cpu/table_cache.h"

namespace smashpost::cpu {

/// Kernels on float rows, one after another.
///
/// A row of the result pulls the rows that it needs through the chain, so they are still in the cache when they are
/// used. A kernel that reads rows nearby gets a ring of them for each thread. One that reads anywhere gets a whole
/// picture, whose rows are made when they are first asked for.
class RowChain {
 public:
  /// Writes row `y` of what goes into the chain. `spare` is scratch.
  using Source = std::function<void(const FrameView& frame, int y, const Row& row, Rows& spare)>;

  RowChain(Source source, Size size, Workers& workers);
  ~RowChain();

  void add(KernelPtr kernel, Reach reach, int rows, Size result);
  /// Adds the steps' kernels, with neighbouring colour effects folded into one.
  void add(const Plan& plan, std::span<const Step> steps, TableCache* cache = nullptr);
  /// For a chain that holds the kernels of one list of steps: makes new ones for the steps whose values have changed.
  /// It is false, with nothing changed, if the steps differ in more than that.
  bool adjust(const Plan& plan, std::span<const Step> steps, TableCache* cache);

  /// Forgets the last frame's rows, and runs each kernel's survey.
  void start(const Frame& frame, const FrameView& from);
  void render(int y, const Row& row, int worker) { render(stages_.size(), y, row, worker); }

 private:
  class Stage;

  /// `steps` are a run of colour effects, or one other.
  KernelPtr kernel_for(const Plan& plan, std::span<const Step> steps, TableCache* cache) const;
  /// Row `y` as the first `count` stages leave it.
  void render(size_t count, int y, const Row& row, int worker);

  Source source_;
  Size size_;
  Workers& workers_;
  FrameView from_;
  std::vector<Rows> spare_;
  std::vector<std::unique_ptr<Stage>> stages_;
  std::vector<Step> steps_;
};

}  // namespace smashpost::cpu
