#pragma once

#include <future>
#include <memory>
#include <optional>

#include "base/by_type.h"
#include "frame/frame_view.h"
#include "motion/motion.h"
#include "screen/view.h"
#include "time/time.h"

namespace smashpost {

namespace motion {
struct Thumbnail;
}

/// One frame, from the decoder to the encoder: its pixels, its times and all that is known of it.
///
/// It is shared as a SharedFrame, and each stage fills in its own part. Only the thread that drives the engine writes
/// to it, except for `motion` and `textures`. A copy shares the pixels, and so is cheap.
struct Frame {
  /// How a frame of the source stands to the one before it.
  enum class Link {
    kApart,    ///< No motion leads to it, as in a pause or after a change of format.
    kFirst,    ///< It starts a stream, as after a time that went back.
    kFollows,  ///< It shows a later moment.
    kRepeats,  ///< It shows the same moment again, as in 30 fps play that was recorded at 60.
  };
  /// Another moment of the same scene, and the way from each pixel of this frame to its place there.
  struct Neighbour {
    std::shared_ptr<const Frame> frame;
    Motion::Field field;
  };

  /// The pictures that new frames are made from, between a frame and the one before it.
  struct Backdrops {
    std::array<Surface, 2> pictures;
    std::array<int64_t, 2> serials{};
    SharedMask graphics;  ///< This stays put while the camera moves, and has been painted over in both pictures.
  };

  // The source gives these.
  Surface picture;
  SourceTime source_time;
  Duration retimed_by{};  ///< `-vf` has moved it this far from its time in the recording, which timelines count.
  std::optional<Surface> vectors;  ///< The game engine's motion vectors, from `-motion`.
  std::optional<Surface> depth;
  double rate = 60;    ///< The frames a second that its stream states. The edit stage changes this to the output's.
  int64_t number = 0;  ///< Its place among the source's frames, where that is known. It sets the phase of the jitter.
  /// This is the caller's own. An edited frame has that of the source's frame which it shows, or is nearest to.
  std::shared_ptr<const void> origin;

  // The analyse stage finds these, each once and only if it is needed.
  std::optional<screen::View> view;
  Link link = Link::kApart;
  int64_t serial = 0;  ///< It differs for any two frames that have been linked in this process.
  std::optional<bool> is_cut;
  std::optional<SharedMask> unmoved;  ///< What new frames must leave in its place, at the picture's size.
  std::shared_ptr<const motion::Thumbnail> thumbnail;
  /// The motion of `input`. Another thread may be writing it until `motion_search` is ready.
  std::optional<Motion> motion;
  std::shared_future<void> motion_search;
  /// Those before it and those after it, with the nearest first. Near a cut or an end there are fewer than the plan
  /// asks for. They are let go once the frame is drawn.
  std::array<std::vector<Neighbour>, 2> neighbours;

  // The edit stage sets these.
  OutputTime time;
  std::optional<Backdrops> backdrops;
  int64_t slot = 0;        ///< Its place on the grid of a constant rate.
  float vector_scale = 1;  ///< How many of the source's frames lie between it and the frame before.

  // The render stage sets these for the effects, which take the game's rectangle for the whole frame. It also narrows
  // `vectors` and `depth` to that rectangle.
  Surface input;                        ///< The HUD is painted over in it, if the plan reads a pixel's neighbours.
  std::optional<FrameView> with_hud;    ///< In that case, this is the same rectangle as it came.
  FrameView output;                     ///< It does not overlap `input`.
  SharedMask hud;                       ///< What to leave untouched, at the size of `input`.
  int64_t index = 0;                    ///< It rises by 1 with each frame that the stage takes.
  double interval = 1.0 / 60;           ///< The seconds since the frame before.
  uint32_t seed = 0;                    ///< Noise is made from this. It comes from the time in the source.
  ByType notes;                         ///< Effect::measure() writes these.
  std::optional<int64_t> input_number;  ///< Where this is set, two pictures with one number are the same.
  /// The textures that hold `input`, for as long as the back end that made them keeps them.
  mutable std::weak_ptr<const void> textures;

  /// The whole of the finished frame is written here.
  std::optional<Surface> result;
  Rectangle placed;  ///< The part of `result` that shows the picture. The rest gets the bars of `-fit`.

  [[nodiscard]] Duration duration() const { return duration_of(1 / rate); }
  [[nodiscard]] const FrameView& original() const { return with_hud ? *with_hud : input; }
};

using SharedFrame = std::shared_ptr<Frame>;

}  // namespace smashpost
