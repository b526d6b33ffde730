#include "obs/baker.h"

#include <algorithm>
#include <chrono>
#include <set>
#include <utility>

#include "base/file.h"
#include "base/file_watcher.h"
#include "base/text.h"
#include "platform/files.h"

namespace smashpost::filters {
namespace {

/// Every stage's LUT has the same name, so they are often kept in a folder each.
void add_luts(const std::string& folder, int depth, std::vector<std::string>& luts) {
  constexpr size_t kMost = 10000;
  static const std::set<std::string> kExtensions{".nutexb", ".cube",  ".png", ".dds", ".3dl", ".csp",
                                                 ".spi1d",  ".spi3d", ".clf", ".bmp", ".tga"};
  for (const std::string& name : platform::names_in(folder).value_or(std::vector<std::string>())) {
    const std::string path = join_path(folder, name);
    if (name.starts_with('.') || luts.size() >= kMost) continue;
    if (kExtensions.contains(extension_of(name))) {
      luts.push_back(path);
    } else if (depth > 0 && is_folder(path) && !platform::is_link(path)) {
      add_luts(path, depth - 1, luts);
    }
  }
}

std::string neighbour(const Request& request, int steps) {
  const std::string current = request.option("lut");
  if (request.folder.empty()) throw std::runtime_error("the hotkeys need a LUT folder to step through");
  std::vector<std::string> luts;
  add_luts(request.folder, 6, luts);
  if (luts.empty()) throw std::runtime_error(request.folder + ": there is no LUT in this folder");
  std::sort(luts.begin(), luts.end(), [](const std::string& a, const std::string& b) {
    return std::pair(lower_case(a), a) < std::pair(lower_case(b), b);
  });
  const auto found =
      std::find_if(luts.begin(), luts.end(), [&](const std::string& lut) { return same_file(lut, current); });
  const ptrdiff_t count = std::ssize(luts);
  const ptrdiff_t outside = steps > 0 ? -1 : 0;
  const ptrdiff_t from = found != luts.end() ? found - luts.begin() : outside;
  return luts[((from + steps) % count + count) % count];
}

}  // namespace

Baker::~Baker() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  wake_.notify_one();
  thread_.join();
}

void Baker::ask(Request request) {
  const std::lock_guard lock(mutex_);
  if (request == request_) return;
  request_ = std::move(request);
  asked_ = true;
  wake_.notify_one();
}

void Baker::step(int steps) {
  const std::lock_guard lock(mutex_);
  steps_ += steps;
  wake_.notify_one();
}

Baker::News Baker::take_news() {
  const std::lock_guard lock(mutex_);
  return std::exchange(news_, {});
}

void Baker::run() {
  FileWatcher watcher(std::chrono::milliseconds(100), FileWatcher::NewFiles::kIgnore);
  std::unique_lock lock(mutex_);
  while (true) {
    wake_.wait_for(lock, std::chrono::milliseconds(150), [&] { return stopping_ || asked_ || steps_ != 0; });
    if (stopping_) return;
    Request request = request_;
    const bool asked = std::exchange(asked_, false);
    const int steps = std::exchange(steps_, 0);
    lock.unlock();
    News news;
    try {
      if (steps != 0) news.stepped_to = request.options["lut"] = neighbour(request, steps);
      const bool saved = !watcher.poll(request.files()).empty();
      if (asked || steps != 0 || saved) {
        news.look = bake(request);
        news.problem = news.look->warning;
      }
    } catch (const std::exception& error) {
      news.problem = std::string(error.what()) + "; the look stays as it was";
    }
    lock.lock();
    if (news.stepped_to) request_.options["lut"] = *(news_.stepped_to = news.stepped_to);
    if (news.look) news_.look = std::move(news.look);
    if (news.problem) news_.problem = std::move(news.problem);
  }
}

}  // namespace smashpost::filters
