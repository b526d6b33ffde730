#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/image.h"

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
  /// Those that its options name. Some may be empty.
  [[nodiscard]] std::vector<std::string> files() const;
};

/// What to find in each frame.
struct LiveHud {
  Size source;
  std::string hud;                ///< The form of -hud that says what to find: game, broadcast or auto.
  std::optional<Rectangle> game;  ///< Where the game's picture is, if that was given.
  Mask fixed;                     ///< To be kept in every frame. Empty for none.

  bool operator==(const LiveHud&) const = default;
};

/// A request, baked and ready to upload.
struct Look {
  static constexpr int kNodes = 65;
  using Table = std::vector<uint16_t>;  ///< RGBA half floats.

  Table finish;  ///< To linear light, which is what OBS draws with. Empty when the picture stays as it is.
  Table scene;   ///< This and the next two are empty without bloom.
  Table bright;
  Table glow;
  Mask hud;  ///< What is kept in every frame. Empty for none.
  std::optional<LiveHud> live;
  std::string lut;
  std::string warning;  ///< The first that the library gave.
};

/// Reads the files. A failure throws, with a message for the user.
Look bake(const Request& request);

}  // namespace smashpost::filters
