#pragma once

#include <concepts>
#include <string>
#include <utility>

#include "base/file_cache.h"
#include "base/log.h"
#include "cpu/kernel.h"
#include "lut/stage_lut.h"
#include "options/option.h"
#include "step/backend.h"

// What an effect must have, and how one joins a plan. docs/architecture.md has the guide.

namespace smashpost {

class Request;

/// A pixel of a frame, for an effect whose reach is a position.
struct Place {
  int x;
  int y;
  Size size;
  const Frame& frame;
};

/// What an effect that reads its neighbours may know beyond the picture.
struct Scene {
  const Plan& plan;
  const Frame& frame;
};

template <typename E>
concept HasKernel = requires(const E effect, const cpu::Setup& setup) {
  { effect.kernel(setup) } -> std::same_as<cpu::KernelPtr>;
};
template <typename E>
concept HasCodeKernel = requires(const E effect, const cpu::Setup& setup) {
  { effect.code_kernel(setup) } -> std::same_as<cpu::CodeKernelPtr>;
};
template <typename E>
concept HasFold = requires(const E effect, cpu::Program& program) {
  effect.fold(program);
};
template <typename E>
concept HasMeasure = requires(const E effect, const Plan& plan, Frame& frame, ByType& history) {
  effect.measure(plan, frame, history);
};
template <typename E>
concept HasDraw = requires(const E effect, vulkan::Chain& chain) {
  effect.draw(chain);
};

/// The reference's arguments are all that its reach lets it know, so an effect cannot declare too little.
template <typename E>
concept HasReference = (E::kTraits.reach == Reach::kColour && std::is_invocable_r_v<Rgb, const E, Rgb>) ||
                       (E::kTraits.reach == Reach::kPosition && std::is_invocable_r_v<Rgb, const E, Rgb, Place>) ||
                       (E::kTraits.reach >= Reach::kRows &&
                        std::is_invocable_r_v<Picture, const E, const Picture&, Scene>);

/// The traits say which members an effect has, and it must have just those. So a member that is misspelt, or has the
/// wrong arguments, is an error, and is never passed over.
template <typename E>
concept Runs = std::equality_comparable<E> && HasDraw<E> && HasReference<E>
!= E::kTraits.needs_vulkan&& HasFold<E> == (E::kTraits.reach == Reach::kColour) &&
    HasKernel<E> == (E::kTraits.reach != Reach::kColour && !E::kTraits.needs_vulkan) &&
    HasCodeKernel<E> == E::kTraits.has_code_kernel&& HasMeasure<E> == E::kTraits.measures;

/// An effect that users ask for.
template <typename E>
concept Listed = Runs<E> && requires(OptionTable& table, Settings& settings, Request& request) {
  E::declare(table, settings);
  E::plan(request);
};

template <Runs E>
class EffectOf final : public Effect {
 public:
  explicit EffectOf(E effect) : value(std::move(effect)) {}

  [[nodiscard]] bool equals(const Effect& other) const override {
    const auto* same = dynamic_cast<const EffectOf*>(&other);
    return same != nullptr && same->value == value;
  }

  [[nodiscard]] Rgb colour(Rgb colour) const override {
    if constexpr (kReach == Reach::kColour) colour = value(colour);
    return colour;
  }

  [[nodiscard]] Picture reference(const Picture& picture, const Plan& plan, const Frame& frame) const override {
    if constexpr (E::kTraits.needs_vulkan) {
      return {};
    } else if constexpr (kReach >= Reach::kRows) {
      return value(picture, Scene{plan, frame});
    } else if constexpr (kReach == Reach::kPosition) {
      return drawn(picture.size(), [&](int x, int y) {
        return value(picture.at(x, y), Place{x, y, picture.size(), frame});
      });
    } else {
      return drawn(picture.size(), [&](int x, int y) { return value(picture.at(x, y)); });
    }
  }

  void measure([[maybe_unused]] const Plan& plan, [[maybe_unused]] Frame& frame,
               [[maybe_unused]] ByType& history) const override {
    if constexpr (HasMeasure<E>) value.measure(plan, frame, history);
  }

  void fold([[maybe_unused]] cpu::Program& program) const override {
    if constexpr (HasFold<E>) value.fold(program);
  }

  [[nodiscard]] cpu::KernelPtr kernel([[maybe_unused]] const cpu::Setup& setup) const override {
    if constexpr (HasKernel<E>) return value.kernel(setup);
    return nullptr;
  }

  [[nodiscard]] cpu::CodeKernelPtr code_kernel([[maybe_unused]] const cpu::Setup& setup) const override {
    if constexpr (HasCodeKernel<E>) return value.code_kernel(setup);
    return nullptr;
  }

  void draw(vulkan::Chain& chain) const override { value.draw(chain); }

  E value;

 private:
  static constexpr Reach kReach = E::kTraits.reach;
};

template <Runs E>
Step step_of(E effect, Size input, std::string label, const Needs& needs = {}) {
  return {std::make_shared<EffectOf<E>>(std::move(effect)),
          E::kTraits,
          std::move(label),
          input,
          needs.output.value_or(input),
          needs};
}

/// Null when the step is another effect's.
template <Runs E>
const E* effect_in(const Step& step) {
  const auto* found = dynamic_cast<const EffectOf<E>*>(step.effect.get());
  return found != nullptr ? &found->value : nullptr;
}

/// What an effect plans from. One that its settings leave neutral adds no step.
class Request {
 public:
  const Settings& settings;
  FileCache& files;  ///< An effect reads any file of its own through this.
  const Log& log;
  const Grades& luts;
  Plan& plan;
  bool enlarged_later = false;  ///< A later step has declared that it can enlarge the picture.
  bool shrunk_later = false;    ///< Or that it can shrink it.

  /// Of the picture so far.
  [[nodiscard]] Size size() const { return plan.steps.empty() ? plan.input.size : plan.steps.back().output; }
  /// Whether any step so far has declared this.
  [[nodiscard]] bool declared(bool Needs::*need) const {
    return std::ranges::any_of(plan.steps, [&](const Step& step) { return step.needs.*need; });
  }
  template <Runs E>
  void add(E effect, std::string label, const Needs& needs = {}) {
    plan.steps.push_back(step_of(std::move(effect), size(), std::move(label), needs));
  }
};

}  // namespace smashpost
