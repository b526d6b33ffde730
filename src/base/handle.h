#pragma once

#include <memory>

namespace smashpost {

template <auto Free>
struct FreeByAddress {
  template <typename T>
  void operator()(T* handle) const {
    Free(&handle);
  }
};

/// Owns a C handle whose destructor takes the handle's address, as FFmpeg's and libplacebo's do.
template <typename T, auto Free>
using Handle = std::unique_ptr<T, FreeByAddress<Free>>;

}  // namespace smashpost
