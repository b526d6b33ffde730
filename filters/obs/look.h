#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace smashpost::filters {

/// What the filter is asked to show.
struct Request {
  std::map<std::string, std::string> options;  ///< For the library. Those at their defaults are left out.
  std::string folder;                          ///< Of the LUTs that the hotkeys step through.
  int width = 0;                               ///< Of the source, for the HUD's mask.
  int height = 0;

  bool operator==(const Request&) const = default;
  [[nodiscard]] std::string option(const std::string& name) const {
    return options.contains(name) ? options.at(name) : "";
  }
};

/// A request, baked and ready to upload.
struct Look {
  static constexpr int kNodes = 65;
  using Table = std::vector<uint16_t>;  ///< RGBA half floats.

  Table finish;  ///< To linear light, which is what OBS draws with. Empty when the picture stays as it is.
  Table scene;   ///< This and the next two are empty without bloom.
  Table bright;
  Table glow;
  std::vector<uint8_t> hud;  ///< Empty for none.
  int width = 0;
  int height = 0;
  std::string lut;
  std::string warning;  ///< The first that the library gave.
};

/// Reads the files. A failure throws, with a message for the user.
Look bake(const Request& request);

}  // namespace smashpost::filters
