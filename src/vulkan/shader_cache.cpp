#include "vulkan/shader_cache.h"

#include <cstdlib>
#include <filesystem>

#include "base/output_file.h"

namespace smashpost::vulkan {
namespace {

/// A larger file is dropped, and fills again with the shaders that are still in use.
constexpr size_t kMostBytes = size_t{16} << 20;

std::filesystem::path cache_folder() {
  const auto variable = [](const char* name) {
    const char* value = std::getenv(name);
    return std::filesystem::path(value != nullptr ? value : "");
  };
  if (variable("XDG_CACHE_HOME").is_absolute()) return variable("XDG_CACHE_HOME") / "smashpost";
  return variable("HOME").is_absolute() ? variable("HOME") / ".cache" / "smashpost" : "";
}

std::string digest(std::string_view bytes) { return fmt::format("{:016x}", std::hash<std::string_view>()(bytes)); }

}  // namespace

ShaderCache::ShaderCache(pl_dispatch dispatch, const std::string& device, Log log)
    : dispatch_(dispatch), log_(std::move(log)) {
  if (cache_folder().empty()) return;
  path_ = cache_folder() / ("shaders-" + digest(fmt::format("{} {}", device, PL_API_VER)));
  try {
    // libplacebo trusts what it loads, so the file starts with a digest of the rest.
    const std::string file = read_file(path_, kMostBytes);
    const std::string_view cache = std::string_view(file).substr(std::min(digest("").size(), file.size()));
    if (cache.empty() || !file.starts_with(digest(cache))) throw Error("{}: it is damaged", path_);
    pl_dispatch_load(dispatch_, reinterpret_cast<const uint8_t*>(cache.data()));
    log_.debug("shader cache: read {}", path_);
  } catch (const Error& error) {
    log_.debug("shader cache: {}", error.what());
  }
  saved_bytes_ = pl_dispatch_save(dispatch_, nullptr);
}

void ShaderCache::save() {
  std::string cache(pl_dispatch_save(dispatch_, nullptr), '\0');
  if (path_.empty() || cache.size() <= saved_bytes_) return;
  pl_dispatch_save(dispatch_, reinterpret_cast<uint8_t*>(cache.data()));
  saved_bytes_ = cache.size();
  try {
    std::filesystem::create_directories(cache_folder());
    write_file(path_, digest(cache) + cache, Overwrite(true));
    log_.debug("shader cache: wrote {}", path_);
  } catch (const std::runtime_error& error) {
    log_.debug("shader cache: {}", error.what());
  }
}

}  // namespace smashpost::vulkan
