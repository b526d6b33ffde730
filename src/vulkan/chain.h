#pragma once

#include "step/backend.h"
#include "vulkan/pass.h"
#include "vulkan/stores.h"
#include "vulkan/uploads.h"

namespace smashpost::vulkan {

/// All that a back end keeps on the device from frame to frame, but for its downloads.
struct Kept {
  Traffic traffic;
  TextureStore textures;
  Memory memory;
  Uploads uploads{traffic};
};

/// One frame on its way through a plan.
///
/// The picture is a pass that is not drawn yet. An effect whose reach is a colour or a position adds to that pass, so
/// any number of them cost one pass. One that reads neighbours asks for texture(), which draws it, and then starts the
/// next.
class Chain {
 public:
  Chain(Gpu& gpu, Kept& kept, const Plan& plan, const Frame& frame, Deadline deadline)
      : gpu_(gpu),
        store_(kept.textures),
        memory_(kept.memory),
        uploads_(kept.uploads),
        plan_(plan),
        frame_(frame),
        deadline_(deadline) {}

  [[nodiscard]] const Plan& plan() const { return plan_; }
  [[nodiscard]] const Frame& frame() const { return frame_; }
  [[nodiscard]] TextureStore& store() const { return store_; }
  [[nodiscard]] Gpu& gpu() const { return gpu_; }
  [[nodiscard]] Memory& memory() const { return memory_; }
  [[nodiscard]] Size size() const { return size_; }
  [[nodiscard]] int passes_drawn() const { return passes_drawn_; }

  /// Returns the planes of the frame that is being drawn, or of one of its neighbours.
  Transfer::Planes planes_of(const Frame& frame) { return uploads_.planes_of(gpu_, frame); }
  /// Returns the planes of any other picture. Two with one number are the same, and are uploaded once.
  Transfer::Planes planes_of(const FrameView& picture, std::optional<int64_t> number) {
    return uploads_.planes_of(gpu_, picture, number);
  }
  /// The pending pass, to add to.
  Pass& pass();
  /// The picture so far.
  pl_tex texture();
  /// Draws the pending pass if it has no room left for the textures of one more step. Call it only between steps.
  void make_room();
  void start(Pass pass, Size size);
  void start(pl_tex texture);

  /// Draws a side pass into a scratch texture, by default of the working format.
  pl_tex draw(const Pass& pass, Size size, const char* format = nullptr);
  void draw(const Pass& pass, pl_tex target);
  /// Runs a side pass as a compute shader, into `count` scratch textures. Pass::compute() says how it is written.
  std::vector<pl_tex> compute(const Pass& pass, Size size, size_t count, const char* format = nullptr,
                              Size group = {16, 8});
  /// Half floats, unless the output is deep enough to show their steps.
  [[nodiscard]] const char* working_format() const {
    return plan_.output.layout->depth > 10 && filters_floats(gpu()) ? "rgba32f" : "rgba16hf";
  }
  /// The HUD's share of each pixel of the picture, in `.r`, as an expression for `pass`.
  Glsl hud(Pass& pass);
  /// Likewise a vec3: the offset in `field`, in pixels of the input, and its confidence.
  Glsl motion(Pass& pass, const Image<Motion::Cell>& field);
  [[nodiscard]] Count frame_seed() const { return {static_cast<int>(frame_.seed)}; }

 private:
  void begin_pass();

  Gpu& gpu_;
  TextureStore& store_;
  Memory& memory_;
  Uploads& uploads_;
  const Plan& plan_;
  const Frame& frame_;
  Deadline deadline_;
  Pass pending_;
  pl_tex drawn_ = nullptr;  ///< Set while the pending pass only copies it.
  Size size_;
  int passes_drawn_ = 0;
};

}  // namespace smashpost::vulkan
