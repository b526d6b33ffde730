#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "cpu/rows.h"
#include "cpu/workers.h"
#include "step/backend.h"

// What an effect gives the CPU pipeline, which owns the buffers, the threads and the edges.

namespace smashpost::cpu {

class AddedLight;

struct Setup {
  const Plan& plan;
  const Step& step;
  int workers;
  Format format;  ///< For a CodeKernel: of the frames it reads and writes.
};

/// One thread's view of the picture that comes to a kernel.
class Input {
 public:
  static constexpr int kSpareRows = 4;

  virtual ~Input() = default;

  /// Row `y`, clamped into the picture, with its end samples repeated at -1 and at its width. It must not be written.
  /// It must lie within the border that the effect declared, and a build with assertions stops at a read past that.
  virtual Row operator[](int y) = 0;
  /// For Reach::kFrame: the whole picture, with rows `first` to `last` ready.
  virtual Rows& rows(int first, int last) = 0;

  const Frame* frame = nullptr;
  int worker = 0;
  Rows spare;  ///< Scratch, as wide as both the input and the result.
};

/// A first look at the whole picture, before any row of the result is asked for.
struct Survey {
  const Frame& frame;
  Workers& workers;
  std::function<Input&(int worker)> input;

  /// Calls `work(input, y)` for each `y` below `count`, across the threads.
  template <typename Work>
  void for_rows(int count, Work work, int strip = kStripRows) const {
    workers.for_rows(
        count, [&](int y, int worker) { work(input(worker), y); }, strip);
  }
};

/// An effect on rows of float RGB.
class Kernel {
 public:
  virtual ~Kernel() = default;

  /// Once a frame, ahead of run().
  virtual void survey(const Survey& /*survey*/) {}
  /// Writes row `y` of the result. For a reach of a colour or a position, `row` comes holding the input.
  virtual void run(Input& input, int y, const Row& row) = 0;
  /// Set if all that run() does is to add this light.
  virtual AddedLight* added_light() { return nullptr; }
};

/// Rows `first` up to `end` of a frame. For a reach of a colour or a position, the two frames may be one.
struct Strip {
  const Frame& frame;
  const FrameView& from;
  const FrameView& to;
  int first;
  int end;
  int worker;

  /// The same rows in component `index` of the result.
  [[nodiscard]] std::pair<int, int> rows_of(int index) const {
    const int shift = index == 1 || index == 2 ? to.format.layout->chroma_y : 0;
    return {first >> shift, (end + shift) >> shift};
  }
};

/// An effect on a frame's own codes.
class CodeKernel {
 public:
  virtual ~CodeKernel() = default;

  /// Once a frame, ahead of run(). `from` is complete only for a reach of rows or the frame.
  virtual void survey(const Frame& /*frame*/, const FrameView& /*from*/, Workers& /*workers*/) {}
  /// Writes the strip's first three components.
  virtual void run(const Strip& strip) = 0;
};

using KernelPtr = std::unique_ptr<Kernel>;
using CodeKernelPtr = std::unique_ptr<CodeKernel>;

/// Copies the first three components of a strip between frames of one layout.
void copy_strip(const Strip& strip);

}  // namespace smashpost::cpu
