#pragma once

#include <deque>
#include <optional>

#include "cpu/kept.h"
#include "cpu/passes.h"

namespace smashpost::cpu {

/// Runs a plan as passes over strips of rows, from what its steps declare.
///
/// One pass takes the input's format to the output's, through a table if it can and through float rows if not. Steps
/// that can work on 8-bit YUV do so: the last ones after that pass, and before it the first, and one that only moves
/// pixels. A pass that reads no neighbours takes each strip straight from the pass before, while it is in the cache.
class Pipeline {
 public:
  Pipeline(Plan plan, Workers& workers);

  void run(const FrameJob& job);

 private:
  struct Pass {
    CodeKernelPtr kernel;
    bool follows = false;  ///< It needs only the same strip of the pass before.
    bool in_place = false;
    Format format;                  ///< Of its result.
    const Frame* target = nullptr;  ///< Null for the job's output.
  };

  std::optional<Pass> on_codes(const Step& step, const Format& format);
  void add_conversion(Steps steps);
  void assign_targets();

  Plan plan_;
  Workers& workers_;
  std::deque<Pass> passes_;
  std::deque<OwnedFrame> between_;
  Kept kept_;
};

}  // namespace smashpost::cpu
