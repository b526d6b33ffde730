#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <vector>

namespace smashpost {

/// Memory for frames that a GPU can read and write where they lie. A frame that is decoded into it, or is to be encoded
/// from it, is never copied by the host. An Engine has one, and any thread may call it.
class MappedMemory {
 public:
  /// It holds the bytes of some earlier frame, and goes back to its device when the last share is let go.
  using Block = std::shared_ptr<uint8_t>;
  using Lender = std::function<Block(size_t bytes)>;

  /// Returns null while no GPU is at work, or if it has no more. Any other memory then serves.
  [[nodiscard]] Block take(size_t bytes) const {
    const std::shared_ptr<const Lender> lender = latest();
    return lender ? (*lender)(bytes) : nullptr;
  }
  /// Blocks come from `lender` for as long as it lives.
  void add(const std::shared_ptr<const Lender>& lender) {
    const std::lock_guard lock(mutex_);
    std::erase_if(lenders_, [](const auto& earlier) { return earlier.expired(); });
    lenders_.insert(lenders_.begin(), lender);
  }

 private:
  [[nodiscard]] std::shared_ptr<const Lender> latest() const {
    const std::lock_guard lock(mutex_);
    for (const auto& lender : lenders_) {
      if (auto alive = lender.lock()) return alive;
    }
    return nullptr;
  }

  mutable std::mutex mutex_;
  std::vector<std::weak_ptr<const Lender>> lenders_;  ///< The newest comes first.
};

}  // namespace smashpost
