#pragma once

#include <deque>
#include <functional>
#include <map>
#include <memory>

#include "backend/backend.h"
#include "vulkan/mpv_shader.h"
#include "vulkan/pass.h"
#include "vulkan/texture.h"

namespace smashpost::vulkan {

/// What a temporal stage keeps of the last frame that was not a repeat, and where it draws the next.
struct History {
  Texture input;
  Texture result;
  Texture next_input;
  Texture next_result;
};

/// Textures that outlast a frame: scratch targets, uploaded tables and the history.
class TextureStore {
 public:
  using Fill = std::function<void(Texture&)>;

  explicit TextureStore(Gpu& gpu) : gpu_(gpu) {}

  /// The next scratch texture. Frames ask in the same order, so each gets last frame's back.
  Texture& scratch();
  /// The texture made from `source`, filled on first use. `part` tells several from one source apart.
  pl_tex table(const std::shared_ptr<const void>& source, int part, const Fill& fill);
  /// Parsed on first use.
  MpvShader& shader(const std::shared_ptr<const stage::UserShader::File>& file);
  History& history() { return history_; }
  /// Frees the tables that the frame did not use.
  void end_frame();
  [[nodiscard]] Gpu& gpu() const { return gpu_; }

 private:
  struct Table {
    std::shared_ptr<const void> source;  ///< Held so that its address stays unique.
    Texture texture;
    bool used = false;
  };
  Gpu& gpu_;
  std::deque<Texture> scratch_;
  size_t scratch_used_ = 0;
  History history_;
  std::map<std::shared_ptr<const stage::UserShader::File>, MpvShader> shaders_;
  std::map<std::pair<const void*, int>, Table> tables_;
};

/// One frame on its way through a plan.
///
/// The picture is a pass that is not drawn yet. A pointwise stage adds to that pass, so any number of them cost one
/// pass. A stage that reads neighbours asks for texture(), which draws it, and then starts the next.
class Chain {
 public:
  Chain(TextureStore& store, const Plan& plan, const FrameJob& job) : store_(store), plan_(plan), job_(job) {}

  [[nodiscard]] const Plan& plan() const { return plan_; }
  [[nodiscard]] const FrameJob& job() const { return job_; }
  [[nodiscard]] TextureStore& store() const { return store_; }
  [[nodiscard]] Gpu& gpu() const { return store_.gpu(); }
  [[nodiscard]] Size size() const { return size_; }
  [[nodiscard]] int passes_drawn() const { return passes_drawn_; }

  /// The pending pass, to add to.
  Pass& pass();
  /// The picture so far.
  pl_tex texture();
  void start(Pass pass, Size size);
  void start(pl_tex texture);

  /// Draws a side pass into a scratch texture, by default of the working format.
  pl_tex draw(const Pass& pass, Size size, const char* format = nullptr);
  void draw(const Pass& pass, pl_tex target);
  /// Half floats, unless the output is deep enough to show their steps.
  [[nodiscard]] const char* working_format() const {
    return plan_.output.layout->depth > 10 && filterable_floats(gpu()) == std::string_view("rgba32f") ? "rgba32f"
                                                                                                      : "rgba16hf";
  }
  /// The HUD's share of each pixel of the picture, in `.r`, as an expression for `pass`.
  Glsl hud(Pass& pass);

 private:
  TextureStore& store_;
  const Plan& plan_;
  const FrameJob& job_;
  Pass pending_;
  pl_tex drawn_ = nullptr;  ///< Set while the pending pass only copies it.
  Size size_;
  int passes_drawn_ = 0;
};

}  // namespace smashpost::vulkan
