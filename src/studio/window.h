#pragma once

#include <SDL.h>
#include <imgui.h>

#include <memory>
#include <set>
#include <string>

#include "jobs/previewer.h"

namespace smashpost::studio {

using OwnedTexture = std::unique_ptr<SDL_Texture, decltype(&SDL_DestroyTexture)>;

/// An SDL window that Dear ImGui draws in. There is one at a time.
class Window {
 public:
  /// It is an Error if there is no screen.
  Window();
  Window(const Window&) = delete;
  Window& operator=(const Window&) = delete;
  ~Window();

  /// Makes a thread that waits for SDL's events return. Any thread may call it.
  static void wake();
  /// Makes sure that the font has this text's characters, from the next frame on. Returns the text as UTF-8.
  std::string readable(const std::string& text);
  void set_title(const std::string& title);
  void begin_frame();
  void end_frame();
  [[nodiscard]] SDL_Renderer* renderer() const { return renderer_; }

 private:
  [[nodiscard]] float screen_scale() const;
  void load_fonts();

  SDL_Window* window_ = nullptr;
  SDL_Renderer* renderer_ = nullptr;
  OwnedTexture font_{nullptr, SDL_DestroyTexture};
  std::set<std::string> foreign_texts_;
  bool fonts_are_stale_ = true;
  float scale_ = 0;
  uint64_t last_frame_ = 0;
};

/// A picture as the renderer holds it.
class Texture {
 public:
  /// Copies the pixels only if they are not those that it holds. Without `smooth`, enlarged pixels are squares.
  ImTextureID of(const Window& window, const PreviewPixels& pixels, bool smooth = true);

 private:
  OwnedTexture texture_{nullptr, SDL_DestroyTexture};
  PreviewPixels held_;
  bool is_smooth_ = true;
};

/// A length in the font's height, which follows the screen's scale.
inline float em(float count) { return count * ImGui::GetFontSize(); }

}  // namespace smashpost::studio
