#pragma once

#include "effects/effect.h"

namespace smashpost {

/// A user's shader in mpv's format.
struct UserShader {
  static constexpr Traits kTraits{.reach = Reach::kFrame, .needs_vulkan = true};

  struct File {
    std::string path;
    std::string text;
  };
  std::shared_ptr<const File> file;

  static void declare(OptionTable& table, Settings& settings);
  static void load(const Settings& settings, ByType& files, const Log& log);
  static void plan(Request& request);

  void draw(vulkan::Chain& chain) const;
};

}  // namespace smashpost
