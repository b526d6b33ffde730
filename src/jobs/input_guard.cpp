#include "jobs/input_guard.h"

#include "base/error.h"

namespace smashpost {

void InputGuard::check() const {
  const std::optional<platform::FileInfo> now = platform::info_of(path_);
  if (!first_ || !now || now->kind != platform::FileInfo::Kind::kFile || now->id != first_->id) return;
  if (now->size > first_->size || platform::is_open_for_writing(path_))
    throw Error("{}: the file is still being written; run this again once it is finished, or use `smashpost watch`",
                path_);
}

}  // namespace smashpost
