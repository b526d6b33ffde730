#pragma once

#include <obs.h>

#include <memory>

// Owners for OBS's graphics objects. Each must be destroyed inside the graphics context.

namespace smashpost::filters {

template <auto Destroy>
struct Free {
  template <typename T>
  void operator()(T* object) const {
    Destroy(object);
  }
};

using Texture = std::unique_ptr<gs_texture_t, Free<gs_texture_destroy>>;

}  // namespace smashpost::filters
