#include "effects/resize/resize.h"

#include "cpu/resampler.h"
#include "effects/sampling/sampling.h"
#include "vulkan/resize.h"

namespace smashpost::effects::resize {

void Resize::plan(Request& request) {
  const Size wanted = request.plan.output.size;
  if (request.size() == wanted) return;
  const bool enlarges = wanted.width >= request.size().width && wanted.height >= request.size().height;
  if (enlarges ? request.enlarged_later : request.shrunk_later) return;
  request.add(
      Resize{wanted},
      fmt::format("{} to {}x{}", wanted.width > request.size().width ? "Lanczos upscale" : "supersample resolve",
                  wanted.width, wanted.height),
      {.output = wanted, .rows = cpu::Resampler::rows(request.size(), wanted)});
}

Picture Resize::operator()(const Picture& light, const Scene& /*scene*/) const { return resized(light, size); }

cpu::KernelPtr Resize::kernel(const cpu::Setup& setup) const {
  return std::make_unique<cpu::Resampler>(setup.step.input, size);
}

void Resize::draw(vulkan::Chain& chain) const { chain.start(vulkan::resized(chain, chain.texture(), size)); }

}  // namespace smashpost::effects::resize
