#pragma once

#include <memory>
#include <optional>
#include <string>
#include <typeinfo>

#include "base/by_type.h"
#include "base/image.h"
#include "color/rgb.h"
#include "lut/mix.h"
#include "options/settings.h"
#include "step/window.h"

// An effect as the planner and the back ends see it: what it declares, and the ways to run it.

namespace smashpost {

namespace cpu {
class CodeKernel;
class Kernel;
class Program;
struct Setup;
}  // namespace cpu
namespace vulkan {
class Chain;
}  // namespace vulkan
struct Frame;
struct Plan;

/// What a pixel's result depends on.
enum class Reach {
  kColour,    ///< Its colour alone, so a table can hold the effect.
  kPosition,  ///< Its colour, its place and the frame it is in.
  kRows,      ///< The rows within Needs::rows of it.
  kFrame,     ///< Any pixel.
};

/// What a picture's numbers stand for. The planner converts between neighbours that differ.
enum class Space {
  kDisplay,   ///< sRGB values.
  kLight,     ///< Linear light.
  kLutInput,  ///< Light as the game's final pass hands it to the stage LUT.
  kGraded,    ///< What the stage LUT gives, before the game brightens it.
};

struct Traits {
  Part part = Part::kDisplay;
  Reach reach = Reach::kFrame;
  Space takes = Space::kDisplay;
  Space gives = takes;
  bool needs_depth = false;
  bool measures = false;         ///< It has a measure().
  bool has_code_kernel = false;  ///< It has a code_kernel().
  bool moves_only = false;    ///< It only carries colours to other places, so colour effects may trade places with it.
  bool clips_input = false;   ///< Light above 1 gives what 1 gives.
  bool takes_excess = false;  ///< It is as right for the colours that YUV holds outside RGB, so none need be clipped.
  bool smears = false;        ///< It drags the picture along its motion, so the HUD is found by default.
  bool needs_vulkan = false;  ///< It has neither a reference nor a CPU kernel.
  bool decodes = false;       ///< It makes the input viewable, so the HUD goes through it too.
};

using Picture = Image<Rgb>;

/// effects/effect.h implements this for each effect.
class Effect {
 public:
  virtual ~Effect() = default;

  /// Whether `other` is the same effect with the same values.
  [[nodiscard]] virtual bool equals(const Effect& other) const = 0;

  /// The reference of an effect whose reach is a colour. Any other returns the colour as it is.
  [[nodiscard]] virtual Rgb colour(Rgb colour) const = 0;
  /// The effect's definition, in plain scalar code. Both back ends are tested against it.
  [[nodiscard]] virtual Picture reference(const Picture& picture, const Plan& plan, const Frame& frame) const = 0;
  /// Notes in `frame` what both back ends need to know of the frame. `history` lasts from frame to frame.
  virtual void measure(const Plan& plan, Frame& frame, ByType& history) const = 0;

  /// For an effect whose reach is a colour.
  virtual void fold(cpu::Program& program) const = 0;
  /// For any other.
  [[nodiscard]] virtual std::unique_ptr<cpu::Kernel> kernel(const cpu::Setup& setup) const = 0;
  /// Null unless the effect, as it is set, can work on 8-bit planar YUV.
  [[nodiscard]] virtual std::unique_ptr<cpu::CodeKernel> code_kernel(const cpu::Setup& setup) const = 0;

  virtual void draw(vulkan::Chain& chain) const = 0;
};

/// What an effect declares about its step, where that depends on its settings.
struct Needs {
  std::optional<Size> output;  ///< The size of its result, if that differs from its input's.
  int rows = 0;                ///< Its border, for Reach::kRows: how many rows it reads above and below its own.
  Window window;
  /// Set where all that the step does is to apply this mix. A back end can then follow its weights cheaply as they
  /// move.
  std::optional<LutMix> mix;
  bool takes_planes = false;  ///< It wants the input's own chroma samples, and interpolates them itself.
  bool can_enlarge = false;   ///< It would rather enlarge the picture itself than have that done ahead of it.
  bool sets_size = false;     ///< It makes the picture at the output's size itself, so no later step should enlarge it.
  bool wants_upscaler = false;  ///< If the picture is enlarged after it, the network should do that.
  bool can_shrink = false;      ///< It would rather shrink the picture itself.
};

struct Step {
  std::shared_ptr<const Effect> effect;
  Traits traits;
  std::string label;  ///< For the user. Empty for a step not worth a mention.
  Size input;
  Size output;
  Needs needs;

  /// Whether the two are one effect that needs the same buffers, whatever its values are.
  [[nodiscard]] bool has_shape_of(const Step& other) const {
    const auto type_of = [](const Effect& own) -> const std::type_info& { return typeid(own); };
    return type_of(*effect) == type_of(*other.effect) && input == other.input && output == other.output &&
           needs.rows == other.needs.rows && needs.takes_planes == other.needs.takes_planes;
  }
  /// Whether the two do the same to a picture.
  [[nodiscard]] bool equals(const Step& other) const {
    return input == other.input && output == other.output && effect->equals(*other.effect);
  }
};

}  // namespace smashpost
