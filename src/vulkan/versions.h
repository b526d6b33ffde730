#pragma once

#include <libplacebo/dispatch.h>

#include <string>

#include "base/handle.h"

// Everything that differs between libplacebo 4 and 7. No other file tests its version.

namespace smashpost::vulkan {

/// Says whether the host reads the device's mapped buffers through its cache. If not, it reads them very slowly.
inline bool maps_cached_memory([[maybe_unused]] pl_gpu gpu) {
#if PL_API_VER >= 234
  return gpu->limits.host_cached;
#else
  return true;  // These releases make no other kind.
#endif
}

/// A device's compiled shaders, as bytes. It must outlive all use of the device.
class CompiledShaders {
 public:
#if PL_API_VER >= 323
  CompiledShaders(pl_gpu gpu, pl_dispatch /*dispatch*/) : gpu_(gpu), cache_(pl_cache_create(&pl_cache_default_params)) {
    pl_gpu_set_cache(gpu_, cache_.get());
  }
  CompiledShaders(const CompiledShaders&) = delete;
  CompiledShaders& operator=(const CompiledShaders&) = delete;
  ~CompiledShaders() { pl_gpu_set_cache(gpu_, nullptr); }

  void load(std::string_view bytes) {
    pl_cache_load(cache_.get(), reinterpret_cast<const uint8_t*>(bytes.data()), bytes.size());
  }
  /// Null only counts the bytes.
  size_t save(uint8_t* bytes, size_t size) const { return pl_cache_save(cache_.get(), bytes, size); }

 private:
  pl_gpu gpu_;
  Handle<std::remove_pointer_t<pl_cache>, pl_cache_destroy> cache_;
#else
  CompiledShaders(pl_gpu /*gpu*/, pl_dispatch dispatch) : dispatch_(dispatch) {}

  void load(std::string_view bytes) { pl_dispatch_load(dispatch_, reinterpret_cast<const uint8_t*>(bytes.data())); }
  size_t save(uint8_t* bytes, size_t /*size*/) const { return pl_dispatch_save(dispatch_, bytes); }

 private:
  pl_dispatch dispatch_;
#endif
};

}  // namespace smashpost::vulkan
