#include "jobs/batch/prefix_hasher.h"

#include <fmt/format.h>

#include "media/av.h"

namespace smashpost::batch {

PrefixHasher::PrefixHasher(const std::set<int64_t>& sizes)
    : state_(media::allocated(XXH3_createState()), XXH3_freeState) {
  XXH3_128bits_reset(state_.get());
  for (const int64_t size : sizes) prefixes_[size] = size == 0 ? whole().hash : "";
}

void PrefixHasher::add(std::string_view bytes) {
  while (!bytes.empty()) {
    const auto next = prefixes_.upper_bound(size_);
    const bool reaches_next = next != prefixes_.end() && next->first - size_ <= std::ssize(bytes);
    const int64_t count = reaches_next ? next->first - size_ : std::ssize(bytes);
    XXH3_128bits_update(state_.get(), bytes.data(), count);
    bytes.remove_prefix(count);
    size_ += count;
    if (reaches_next) next->second = whole().hash;
  }
}

Digest PrefixHasher::whole() const {
  const XXH128_hash_t hash = XXH3_128bits_digest(state_.get());
  return {size_, fmt::format("{:016x}{:016x}", hash.high64, hash.low64)};
}

bool PrefixHasher::starts_with(const Digest& digest) const {
  const std::string& hash = prefixes_.at(digest.size);
  return !hash.empty() && hash == digest.hash;
}

}  // namespace smashpost::batch
