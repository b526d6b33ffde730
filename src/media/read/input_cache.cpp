#include "media/read/input_cache.h"

#include <algorithm>
#include <span>

namespace smashpost::media {

bool InputCache::Facts::has_long_runs() const {
  constexpr int64_t kLongRun = 20 * kSecond;
  return std::ranges::adjacent_find(key_times, [](int64_t one, int64_t next) { return next - one > kLongRun; }) !=
         key_times.end();
}

ptrdiff_t InputCache::Facts::key_frames_in(int64_t after, int64_t until) const {
  return std::ranges::count_if(key_times, [&](int64_t time) { return time > after && time <= until; });
}

std::shared_ptr<InputCache> InputCache::of(const std::string& path, const InputOptions& options) {
  const std::optional<platform::FileInfo> file = platform::info_of(path);
  if (!options.cache || !file || file->kind != platform::FileInfo::Kind::kFile) return std::make_shared<InputCache>();
  InputCache& cache = *options.cache;
  const std::lock_guard lock(cache.mutex_);
  if (cache.file_ != *file) {
    cache.file_ = *file;
    cache.facts_ = {};
    cache.parked_.clear();
  }
  return options.cache;
}

void InputCache::park(std::unique_ptr<Decoding> decoding) {
  constexpr size_t kMostParked = 4;  // A match is read for its stage, for its overlay and for its output.
  const std::lock_guard lock(mutex_);
  if (parked_.size() == kMostParked) parked_.erase(parked_.begin());
  parked_.push_back(std::move(decoding));
}

std::unique_ptr<Decoding> InputCache::take(int64_t start, bool with_packets) {
  const std::lock_guard lock(mutex_);
  auto best = parked_.end();
  for (auto one = parked_.begin(); one != parked_.end(); ++one) {
    const Decoding& decoding = **one;
    const AVFormatContext& input = decoding.demuxer.context();
    const int64_t first = decoding.demuxer.start_time() + start;
    // The frame before the first is needed too, and so is a subtitle that began long before it.
    const bool has_subtitles = std::ranges::any_of(
        std::span(input.streams, input.nb_streams),
        [](const AVStream* stream) { return stream->codecpar->codec_type == AVMEDIA_TYPE_SUBTITLE; });
    const bool has_passed = decoding.decoded_until >= first - kSecond / 4 ||
                            (with_packets && input.nb_streams > 1 && (has_subtitles || decoding.read_until >= first));
    if (has_passed || facts_.key_frames_in(decoding.read_until, first) > 0) continue;
    if (best == parked_.end() || decoding.decoded_until > (*best)->decoded_until) best = one;
  }
  if (best == parked_.end()) return nullptr;
  std::unique_ptr<Decoding> taken = std::move(*best);
  parked_.erase(best);
  return taken;
}

}  // namespace smashpost::media
