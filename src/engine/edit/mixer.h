#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "effects/remix/remix.h"
#include "engine/render/runner.h"

namespace smashpost {

/// Draws sums of layers on the back end. It belongs to the FrameMaker.
class LayerMixer {
 public:
  explicit LayerMixer(const StageContext& context) : context_(context), runner_(context) {}
  LayerMixer(const LayerMixer&) = delete;
  LayerMixer& operator=(const LayerMixer&) = delete;
  ~LayerMixer() { drop(); }

  /// Follows a change of the context.
  void change() { configured_.reset(); }

  /// Starts to draw `result`, which gets the alpha of `nearest`, and its pixels within `unmoved`. All the pictures have
  /// one format, and have owners. `number` is that of `nearest`, as a layer numbers its frames.
  void start(std::vector<effects::remix::Layer> layers, const Surface& nearest, int64_t number,
             const SharedMask& unmoved, bool in_light, const Surface& result);
  /// Returns how many pictures have been started so far.
  [[nodiscard]] int64_t started() const { return started_; }
  /// Returns once the first `count` of those are drawn.
  void finish(int64_t count);
  /// Lets the back end finish with them all, and ignores any failure.
  void drop() noexcept;
  [[nodiscard]] int frames_in_flight() const { return runner_.frames_in_flight(); }

 private:
  const StageContext& context_;
  Runner runner_;
  std::optional<std::pair<Format, bool>> configured_;
  int64_t started_ = 0;
  int64_t finished_ = 0;
};

}  // namespace smashpost
