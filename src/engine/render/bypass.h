#pragma once

#include "cpu/kept.h"

namespace smashpost {

/// Writes frames as they came, in the output's size and format: a menu, or the layout round the game's picture. It
/// runs on the CPU whatever the back end, since it is mostly a copy.
class Bypass {
 public:
  Bypass(Plan plan, const Executor& executor)
      : plan_(std::move(plan)), workers_(plan_.keeps_codes() ? executor.limited_to(1) : executor) {}

  [[nodiscard]] bool takes(const Format& input, const Format& output) const {
    return input == plan_.input && output == plan_.output;
  }
  void write(const FrameView& input, const FrameView& output) { kept_.pass_through(input, output); }

 private:
  Plan plan_;
  cpu::Workers workers_;
  cpu::Kept kept_{plan_, workers_};
};

}  // namespace smashpost
