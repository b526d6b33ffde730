#include "frei0r/slices.h"

#include <algorithm>
#include <chrono>

namespace smashpost::filters {

using namespace std::chrono_literals;

bool Slices::is_straggler(Rows slice, double time) const {
  const auto address = [](const uint8_t* bytes) { return reinterpret_cast<intptr_t>(bytes); };
  const intptr_t offset = address(slice.in) - address(last_.in);
  const bool outside = offset < 0 || offset >= static_cast<intptr_t>(last_.bytes);
  return frames_ > 0 && time == last_time_ && outside && offset == address(slice.out) - address(last_.out) &&
         offset % static_cast<intptr_t>(slice.bytes) == 0;
}

void Slices::join(Rows slice, double time, const std::function<void(Rows)>& work) {
  std::unique_lock lock(mutex_);
  if (is_straggler(slice, time)) {  // The count was taken too soon.
    count_ = 0;
    return work(slice);
  }
  waiting_.push_back(slice);
  if (waiting_.size() > 1) {
    changed_.notify_all();
    return changed_.wait(lock, [&, frame = frames_] { return frames_ != frame; });
  }
  if (count_ > 0) {
    changed_.wait_for(lock, 2s, [&] { return waiting_.size() >= count_; });
  } else {
    while (changed_.wait_for(lock, 150ms, [&, seen = waiting_.size()] { return waiting_.size() != seen; })) {
    }
  }
  count_ = waiting_.size();
  std::sort(waiting_.begin(), waiting_.end(), [](const Rows& a, const Rows& b) { return std::less()(a.in, b.in); });
  for (auto next = waiting_.begin(); next != waiting_.end();) {
    last_ = *next++;
    for (; next != waiting_.end() && next->in == last_.in + last_.bytes && next->out == last_.out + last_.bytes; ++next)
      last_.bytes += next->bytes;
    work(last_);
  }
  last_time_ = time;
  waiting_.clear();
  ++frames_;
  changed_.notify_all();
}

}  // namespace smashpost::filters
