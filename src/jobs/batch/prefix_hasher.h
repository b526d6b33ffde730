#pragma once

#include <xxhash.h>

#include <cstdint>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <string_view>

namespace smashpost::batch {

/// The count of some bytes, and their hash: XXH3's 128 bits, in hex.
struct Digest {
  int64_t size = 0;
  std::string hash;
};

/// Hashes a stream of bytes in one pass, and can then tell whether the stream starts with bytes that were hashed
/// earlier. One thread uses it at a time.
class PrefixHasher {
 public:
  /// `sizes` are those of the digests that starts_with() will be given.
  explicit PrefixHasher(const std::set<int64_t>& sizes = {});

  void add(std::string_view bytes);
  /// Returns the digest of all the bytes so far.
  [[nodiscard]] Digest whole() const;
  /// The digest's size must be one of the constructor's `sizes`.
  [[nodiscard]] bool starts_with(const Digest& digest) const;

 private:
  std::unique_ptr<XXH3_state_t, decltype(&XXH3_freeState)> state_;
  int64_t size_ = 0;
  std::map<int64_t, std::string> prefixes_;  ///< Each hash is empty until the stream has reached its size.
};

}  // namespace smashpost::batch
