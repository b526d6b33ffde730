#include "vulkan/shader_cache.h"

#include "base/output_file.h"
#include "base/text.h"

namespace smashpost::vulkan {
namespace {

/// A larger file is dropped, and fills again with the shaders that are still in use.
constexpr size_t kMostBytes = size_t{16} << 20;

}  // namespace

ShaderCache::ShaderCache(pl_gpu gpu, pl_dispatch dispatch, const std::string& device, Log log)
    : shaders_(gpu, dispatch), log_(std::move(log)) {
  const std::string folder = platform::cache_folder();
  if (folder.empty()) return;
  path_ = join_path(join_path(folder, "smashpost"), "shaders-" + digest(fmt::format("{} {}", device, PL_API_VER)));
  try {
    // libplacebo trusts what it loads, so the file starts with a digest of the rest.
    const std::string file = read_file(path_, kMostBytes);
    const std::string_view cache = std::string_view(file).substr(std::min(digest("").size(), file.size()));
    if (cache.empty() || !file.starts_with(digest(cache))) throw Error("{}: it is damaged", path_);
    shaders_.load(cache);
    log_.debug("shader cache: read {}", path_);
  } catch (const Error& error) {
    log_.debug("shader cache: {}", error.what());
  }
  saved_bytes_ = shaders_.save(nullptr, 0);
}

void ShaderCache::save() {
  std::string cache(shaders_.save(nullptr, 0), '\0');
  if (path_.empty() || cache.size() <= saved_bytes_) return;
  shaders_.save(reinterpret_cast<uint8_t*>(cache.data()), cache.size());
  saved_bytes_ = cache.size();
  try {
    make_folders(folder_of(path_));
    write_file(path_, digest(cache) + cache, Overwrite(true));
    log_.debug("shader cache: wrote {}", path_);
  } catch (const std::runtime_error& error) {
    log_.debug("shader cache: {}", error.what());
  }
}

}  // namespace smashpost::vulkan
